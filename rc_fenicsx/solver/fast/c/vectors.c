/* Sums over short vectors, in an order that does not depend on their address. */

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* Doubles that fill one register, and the same at any address. */
typedef double Column __attribute__((vector_size(8 * TILE), may_alias));
typedef double Unaligned __attribute__((vector_size(8 * TILE), aligned(8), may_alias));

#define UNROLLED _Pragma("GCC unroll 16")

static inline void add_scaled(double *restrict sum, double scale, const double *restrict x, int n) {
    for (int i = 0; i < n; i++) sum[i] += scale * x[i];
}

static double dot(const double *a, const double *b, int n) {
    const Unaligned *left = (const Unaligned *)a, *right = (const Unaligned *)b;
    Column first = {0}, second = {0}, third = {0}, fourth = {0};
    double sum = 0;
    int i = 0;
    for (; i + 4 <= n / TILE; i += 4) {
        first += left[i] * right[i], second += left[i + 1] * right[i + 1];
        third += left[i + 2] * right[i + 2], fourth += left[i + 3] * right[i + 3];
    }
    for (; i < n / TILE; i++) first += left[i] * right[i];
    for (i *= TILE; i < n; i++) sum += a[i] * b[i];
    const Column all = first + second + (third + fourth);
    for (int k = 0; k < TILE; k += 4)
        sum += all[k] + all[k + 2] + (all[k + 1] + all[k + 3]);
    return sum;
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
