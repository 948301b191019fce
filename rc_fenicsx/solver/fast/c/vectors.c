/* Sums over short vectors, in an order that depends on nothing but their length. */

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* Eight doubles at any address, in one register where there is one so wide. */
typedef double Eight __attribute__((vector_size(64), aligned(8), may_alias));

#define UNROLLED _Pragma("GCC unroll 16")

static inline void add_scaled(double *restrict sum, double scale, const double *restrict x, int n) {
    for (int i = 0; i < n; i++) sum[i] += scale * x[i];
}

static double dot(const double *a, const double *b, int n) {
    Eight even = {0}, odd = {0};
    int i = 0;
    for (; i + 16 <= n; i += 16) {
        even += *(const Eight *)(a + i) * *(const Eight *)(b + i);
        odd += *(const Eight *)(a + i + 8) * *(const Eight *)(b + i + 8);
    }
    double rest = 0;
    for (; i < n; i++) rest += a[i] * b[i];
    const Eight x = even + odd;
    return x[0] + x[4] + (x[2] + x[6]) + (x[1] + x[5] + (x[3] + x[7])) + rest;
}

static double largest_size(const double *x, int n) {
    /* Without their signs, doubles are in the order of their bits, and integers vectorise. */
    typedef long long Bits __attribute__((may_alias));
    union {
        Bits bits;
        double value;
    } largest = {0};
    for (int i = 0; i < n; i++) {
        const Bits size = ((const Bits *)x)[i] & 0x7fffffffffffffff;
        largest.bits = size > largest.bits ? size : largest.bits;
    }
    return largest.value;
}
