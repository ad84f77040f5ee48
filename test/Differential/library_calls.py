"""Calls of the C library's functions, with good arguments and with each bad one."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass

# The statements that make each name. In a native run, `place` puts a buffer just
# before a page that cannot be accessed.
SETUP = {
    "text": 'char *text = filled(4, "123");',
    "other": 'char *other = filled(4, "123");',
    "unended": 'char *unended = filled(3, "123");',
    "gone": 'char *gone = filled(4, "123"); release(gone);',
    "wide": 'char *wide = memset(place(16), 0, 16); strcpy(wide, "123");',
    "room": "char *room = memset(place(16), 0, 16);",
    "tight": "char *tight = memset(place(4), 0, 4);",
    "small": "char *small = memset(place(3), 0, 3);",
    "letters": 'wchar_t *letters = filled(16, L"123");',
    "cut": 'wchar_t *cut = filled(12, L"123");',
    "page": "wchar_t *page = memset(place(32), 0, 32);",
    "snug": "wchar_t *snug = memset(place(16), 0, 16);",
    "scant": "wchar_t *scant = memset(place(12), 0, 12);",
    "block": "char *block = calloc(4, 1);",
    "freed": "char *freed = malloc(4); free(freed);",
    "local": 'char local[4] = "";',
    "file": "FILE *file = opened();",
    "closed": "FILE *closed = opened(); fclose(closed);",
    "cell": "void *cell = place(8);",
    "half": "void *half = place(2);",
}

# The choices for each slot of a call. The first is always good.
SLOTS = {
    "TEXT": ["text", '"12"', '""', "unended", "text + 4", "gone", "none"],
    # The sanitizer does not look inside every function, and a literal has no guard.
    "GUARDED": ["text", "unended", "text + 4", "gone", "none"],
    "OTHER": ["other", '"13"', "unended", "gone", "none"],
    "OUT": ["room", "tight", "small", "unended", '(char *)"123"', "gone", "none"],
    "WTEXT": ["letters", "cut", "(wchar_t *)none"],
    "WOUT": ["page", "snug", "scant", '(wchar_t *)L"123"'],
    "BLOCK": ["block", "none", "block + 1", "freed", "local", '(char *)"1"'],
    "STREAM": ["file", "closed", "(FILE *)none"],
    "CELL": ["cell", "half", "none"],
    "NEAR": ["wide + 8", "wide + 4", "wide + 3", "wide + 1"],
    "INT": ["-5", "INT_MIN"],
    "LONG": ["-5", "LONG_MIN"],
    "CHAR": ["'a'", "EOF", "255"],
}
# These are tried with every choice above.
VARIED = {"SIZE": ["3", "4", "5"], "BYTE": ["'2'", "'x'"]}

# `SEE` compares a result with the native one, and `KEEP` only uses it.
CALLS = """
memcpy(OUT, TEXT, SIZE)
memcpy(NEAR, wide, 4)
memmove(OUT, TEXT, SIZE)
memmove(NEAR, wide, 4)
memset(OUT, 1, SIZE)
bzero(OUT, SIZE)
mempcpy(OUT, GUARDED, SIZE)
bcopy(GUARDED, OUT, SIZE)
memccpy(OUT, GUARDED, BYTE, SIZE)
explicit_bzero(OUT, SIZE)
wmemcpy(WOUT, WTEXT, SIZE)
wmempcpy(WOUT, WTEXT, SIZE)
wmemmove(WOUT, WTEXT, SIZE)
wmemset(WOUT, 1, SIZE)
SEE(memcmp(TEXT, OTHER, SIZE) < 0)
SEE(bcmp(TEXT, OTHER, SIZE) == 0)
SEE(!memchr(TEXT, BYTE, SIZE))
SEE(strlen(TEXT))
SEE(strnlen(TEXT, SIZE))
strcpy(OUT, TEXT)
strcpy(NEAR, wide)
stpcpy(OUT, TEXT)
stpcpy(NEAR, wide)
strncpy(OUT, TEXT, SIZE)
strncpy(NEAR, wide, 4)
strcat(OUT, TEXT)
strcat(NEAR, wide)
strncat(OUT, TEXT, SIZE)
strncat(NEAR, wide, 4)
SEE(strcmp(TEXT, OTHER) < 0)
SEE(strncmp(TEXT, OTHER, SIZE) < 0)
SEE(!strchr(TEXT, BYTE))
SEE(!strrchr(TEXT, BYTE))
KEEP(strstr(TEXT, OTHER))
KEEP(strpbrk(TEXT, "x"))
KEEP(strpbrk("456", OTHER))
SEE(strspn(TEXT, "123"))
KEEP(strspn("124", OTHER))
SEE(strcspn(TEXT, "x"))
KEEP(strcspn("456", OTHER))
stpncpy(OUT, TEXT, SIZE)
SEE(strxfrm(OUT, TEXT, 4))
SEE(strcasecmp(TEXT, OTHER) < 0)
SEE(strncasecmp(TEXT, OTHER, SIZE) < 0)
SEE(strcoll(TEXT, "123") == 0)
SEE(!memrchr(TEXT, 'x', SIZE))
SEE(!index(TEXT, BYTE))
SEE(!rindex(TEXT, BYTE))
SEE(*strchrnul(TEXT, BYTE))
SEE(!strtok(TEXT, "2"))
SEE(!strtok_r(TEXT, "2", CELL))
SEE(!strsep(&(char *){TEXT}, "2"))
SEE(wcslen(WTEXT))
SEE(wcsnlen(WTEXT, SIZE))
wcscpy(WOUT, WTEXT)
wcpcpy(WOUT, WTEXT)
wcsncpy(WOUT, WTEXT, SIZE)
wcpncpy(WOUT, WTEXT, SIZE)
wcscat(WOUT, WTEXT)
wcsncat(WOUT, WTEXT, SIZE)
SEE(wcsxfrm(WOUT, WTEXT, 4))
SEE(wcscmp(WTEXT, L"123") == 0)
SEE(wcscoll(WTEXT, L"123") == 0)
SEE(wcsncmp(WTEXT, L"123", SIZE) == 0)
SEE(wmemcmp(WTEXT, L"123\\0", SIZE) == 0)
SEE(!wmemchr(WTEXT, BYTE, SIZE))
SEE(!wcschr(WTEXT, BYTE))
SEE(!wcsrchr(WTEXT, BYTE))
KEEP(wcsstr(WTEXT, L"x"))
SEE(wcsspn(WTEXT, L"123"))
SEE(wcscspn(WTEXT, L"x"))
SEE(!wcspbrk(WTEXT, L"x"))
SEE(!wcstok(WTEXT, L"2", CELL))
SEE(*wcsdup(WTEXT))
SEE(*strdup(TEXT))
SEE(*strndup(TEXT, SIZE))
KEEP(atoi(TEXT))
KEEP(atol(TEXT))
KEEP(atoll(TEXT))
strtol(TEXT, CELL, 10)
strtoll(TEXT, CELL, 10)
strtoul(TEXT, CELL, 10)
strtoull(TEXT, CELL, 10)
strtoimax(TEXT, CELL, 10)
strtoumax(TEXT, CELL, 10)
strtof(TEXT, CELL)
strtod(TEXT, CELL)
KEEP(atof(TEXT))
sscanf(TEXT, "%d", CELL)
sscanf("123", "%s", OUT)
free(BLOCK)
reallocarray(BLOCK, 2, 4)
posix_memalign(CELL, 8, 4)
realloc(BLOCK, 8)
((char *)malloc(4))[SIZE] = 1
((char *)calloc(2, 2))[SIZE] = 1
((char *)aligned_alloc(4, 4))[SIZE] = 1
SEE(abs(INT))
SEE(labs(LONG))
SEE(llabs(LONG))
SEE(toupper(CHAR))
SEE(tolower(CHAR))
SEE(!isalpha(CHAR))
time(CELL)
printf(TEXT)
printf("%s.", OTHER)
printf("%.*s.", SIZE, TEXT)
fprintf(STREAM, "%s.", TEXT)
sprintf(OUT, "%s", TEXT)
sprintf(OUT, "%d", -12)
sprintf(NEAR, "%s", wide)
snprintf(OUT, SIZE, "%s", TEXT)
puts(TEXT)
fputs(TEXT, STREAM)
putc('a', STREAM)
fputc('a', STREAM)
perror(TEXT)
fwrite(TEXT, 1, SIZE, STREAM)
fread(OUT, 1, SIZE, STREAM)
ungetc('a', STREAM)
ferror(STREAM)
KEEP(feof(STREAM))
clearerr(STREAM)
rewind(STREAM)
fseek(STREAM, 0, SEEK_SET)
fseeko(STREAM, 0, SEEK_SET)
ftell(STREAM)
ftello(STREAM)
fflush(STREAM)
fopen(TEXT, "r")
fclose(STREAM)
getc(STREAM)
fgetc(STREAM)
fgets(OUT, SIZE, STREAM)
scanf("%d", CELL)
scanf("%3s", OUT)
fscanf(STREAM, "%ld", CELL)
"""

PRELUDE = """\
#define _GNU_SOURCE
#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <wchar.h>
#ifdef NATIVE
void *place(size_t), release(void *), observe(unsigned long long);
#define SEE(e) observe((long long)(e))
#define opened() fmemopen(strdup("1234567\\n"), 8, "r+")
#else
void reach_error(void);
long long __VERIFIER_nondet_longlong(void);
#define place malloc
#define release free
#ifdef NO_RESULTS
#define SEE(e) (e)
#else
#define SEE(e) if ((long long)(e) != __VERIFIER_nondet_longlong()) reach_error()
#endif
#define opened() ({ FILE *f = fopen("data", "r+"); if (!f) abort(); f; })
#endif
#define KEEP(e) volatile long long kept = (long long)(e)
#define filled(size, bytes) memcpy(place(size), bytes, size)
"""


@dataclass(frozen=True)
class Case:
    call: str

    def mentions(self, name: str) -> bool:
        return re.search(rf"\b{name}\b", self.call) is not None

    def definition(self, name: str) -> str:
        setup = " ".join(line for key, line in SETUP.items() if self.mentions(key))
        return f"void {name}(void) {{ char *none = 0; {setup} {self.call}; }}\n"


def choices_for(template: str) -> Iterator[dict[str, str]]:
    """Good arguments, and then each other choice for one slot at a time."""
    slots = [slot for slot in SLOTS if Case(template).mentions(slot)]
    good = {slot: SLOTS[slot][0] for slot in slots}
    yield good
    for slot in slots:
        for choice in SLOTS[slot][1:]:
            yield good | {slot: choice}


def cases() -> list[Case]:
    found = []
    for template in CALLS.strip().splitlines():
        varied = [slot for slot in VARIED if Case(template).mentions(slot)]
        for chosen, values in itertools.product(
            choices_for(template), itertools.product(*(VARIED[s] for s in varied))
        ):
            call = template
            for slot, choice in (
                chosen | dict(zip(varied, values, strict=True))
            ).items():
                call = re.sub(rf"\b{slot}\b", choice, call)
            found.append(Case(call))
    return found
