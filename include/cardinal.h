/* The functions through which a program talks to Cardinal.
 *
 * `cardinal` finds this header by itself and defines __CARDINAL__. With any
 * other compiler the hints vanish, and the file that `cardinal --harness`
 * writes defines the functions that the program uses. */

#ifndef CARDINAL_H
#define CARDINAL_H

#ifdef __cplusplus
extern "C" {
#define CARDINAL_BOOL bool
#else
#define CARDINAL_BOOL _Bool
#endif

/* Each call gives an arbitrary value of its type. */
CARDINAL_BOOL __VERIFIER_nondet_bool(void);
char __VERIFIER_nondet_char(void);
unsigned char __VERIFIER_nondet_uchar(void);
short __VERIFIER_nondet_short(void);
unsigned short __VERIFIER_nondet_ushort(void);
int __VERIFIER_nondet_int(void);
unsigned __VERIFIER_nondet_uint(void);
long __VERIFIER_nondet_long(void);
unsigned long __VERIFIER_nondet_ulong(void);
long long __VERIFIER_nondet_longlong(void);
unsigned long long __VERIFIER_nondet_ulonglong(void);
__SIZE_TYPE__ __VERIFIER_nondet_size_t(void);
float __VERIFIER_nondet_float(void);
double __VERIFIER_nondet_double(void);

/* Gives each of the `size` bytes at `start` an arbitrary value. */
void __VERIFIER_nondet_memory(void *start, __SIZE_TYPE__ size);

/* Ends, without error, each run in which the condition is false. */
void __VERIFIER_assume(int condition);

/* A call is an error, like a failed assert. */
void reach_error(void);

/* Suggests an invariant for the loop whose body this call begins, as in
 *   __cardinal_invariant("0 <= i <= n");
 * A hint is checked before it is used, so a wrong one cannot give a proof. */
#ifdef __CARDINAL__
void __cardinal_invariant(const char *text);
#else
#define __cardinal_invariant(text) ((void)0)
#endif

#undef CARDINAL_BOOL
#ifdef __cplusplus
}
#endif

#endif
