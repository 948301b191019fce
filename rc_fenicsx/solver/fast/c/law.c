/* Makes a `Kernel` of loops.h out of a law's FFCx kernel for one point. */

#define UNROLLED _Pragma("GCC unroll 1000")

/* Nothing reads `narrow`. With a narrower type in the loop, the compiler takes two vectors of
   doubles at a time, and one computes while the other waits for a division. */
#define AT_ALL_LANES(name, kernel, SIZE)                                                   \
    __attribute__((flatten)) static void name(                                             \
        const double *restrict gradient, const double *restrict stored,                    \
        const double *restrict numbers, double *restrict out, int *restrict narrow) {      \
        for (int lane = 0; lane < LANES; lane++) {                                         \
            double w[GRADIENT + STORED], A[SIZE] = {0}, *kept = w + GRADIENT;              \
            UNROLLED for (int k = 0; k < GRADIENT; k++) w[k] = gradient[k * LANES + lane]; \
            UNROLLED for (int k = 0; k < STORED; k++) kept[k] = stored[k * LANES + lane];  \
            kernel(A, w, numbers, NULL, NULL, NULL, NULL);                                 \
            UNROLLED for (int k = 0; k < SIZE; k++) out[k * LANES + lane] = A[k];          \
            narrow[lane] = lane;                                                           \
        }                                                                                  \
    }
