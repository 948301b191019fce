/* Sums over short vectors, in an order that does not depend on their address. */

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* Doubles that fill one register, at any address. */
typedef double Column __attribute__((vector_size(8 * TILE), aligned(8), may_alias));

#define UNROLLED _Pragma("GCC unroll 16")

static inline void add_scaled(double *restrict sum, double scale, const double *restrict x, int n) {
    for (int i = 0; i < n; i++) sum[i] += scale * x[i];
}

static double dot(const double *a, const double *b, int n) {
    Column parts[16 / TILE] = {{0}};
    double sum = 0;
    int i = 0;
    for (; i + 16 <= n; i += 16)
        for (int k = 0; k < 16 / TILE; k++)
            parts[k] += ((const Column *)(a + i))[k] * ((const Column *)(b + i))[k];
    for (; i < n; i++) sum += a[i] * b[i];
    for (int k = 1; k < 16 / TILE; k++) parts[0] += parts[k];
    for (int k = 0; k < TILE; k += 4)
        sum += parts[0][k] + parts[0][k + 2] + (parts[0][k + 1] + parts[0][k + 3]);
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
