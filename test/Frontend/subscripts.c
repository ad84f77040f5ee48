// A subscript stays within its own array, however the element is then used.

#include "Inputs/common.h"

struct point {
  int x, y;
};
struct path {
  struct point points[4];
  int more[16];
};
struct person {
  char name[8];
  char rest[64];
};

static void clear(int *cell) { *cell = 0; }

// RUN: %pair valid-deref %s address_of_member
void address_of_member(void) {
  lock();
  struct path path;
  clear(&path.points[between(0, 3 + BUG)].x);
}

// The address just past an array may be taken.
// RUN: %pair valid-deref %s address_of_end
long address_of_end(void) {
  lock();
  struct path path;
  return &path.points[between(0, 4 + BUG)] - path.points;
}

// RUN: %pair valid-deref %s copy_to_element
void copy_to_element(void) {
  lock();
  struct path path;
  struct point origin = {0, 0};
  path.points[between(0, 3 + BUG)] = origin;
}

// RUN: %pair valid-deref %s copy_from_element
int copy_from_element(void) {
  lock();
  struct path path = {0};
  struct point last = path.points[between(0, 3 + BUG)];
  return last.x;
}

// RUN: %pair valid-deref %s first_member_of_global
struct path global;
void first_member_of_global(void) {
  lock();
  global.points[between(0, 3 + BUG)].y = 1;
}

// RUN: %pair valid-deref %s copy_into_member
void copy_into_member(void) {
  lock();
  struct person person;
  strcpy(person.name, BUG ? "12345678" : "1234567");
}

// RUN: %pair valid-deref %s append_to_member
void append_to_member(void) {
  lock();
  struct person *person = malloc(sizeof *person);
  strcpy(person->name, "1234");
  strcat(person->name, BUG ? "5678" : "567");
}

// RUN: %pair valid-deref %s length_of_member
size_t length_of_member(void) {
  lock();
  struct person person = {"1234567", ""};
  person.name[7] = BUG;
  return strlen(person.name);
}

// RUN: %pair valid-deref %s padding_of_member
void padding_of_member(void) {
  lock();
  struct person people[2];
  strncpy(people[1].name, "a", 8 + BUG);
}

// The bytes of the whole struct are open to a pointer to the struct.
// RUN: %pair valid-deref %s whole_struct
void whole_struct(void) {
  lock();
  struct person person;
  memset(&person, 0, sizeof person + BUG);
}
