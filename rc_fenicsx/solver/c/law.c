/* Runs a law's FFCx kernel for one point at LANES points side by side. */

#define AT_ALL_LANES(name, kernel, SIZE)                                                        \
    __attribute__((flatten)) static void name(const double *restrict gradient,                  \
                                              const double *restrict stored,                    \
                                              const double *restrict numbers,                   \
                                              double *restrict out) {                           \
        for (int lane = 0; lane < LANES; lane++) {                                              \
            double w[GRADIENT + STORED], A[SIZE] = {0};                                         \
            UNROLLED for (int k = 0; k < GRADIENT; k++) w[k] = gradient[k * LANES + lane];      \
            UNROLLED for (int k = 0; k < STORED; k++) w[GRADIENT + k] = stored[k * LANES + lane]; \
            kernel(A, w, numbers, NULL, NULL, NULL, NULL);                                      \
            UNROLLED for (int k = 0; k < SIZE; k++) out[k * LANES + lane] = A[k];               \
            narrow_store[lane] = lane;                                                          \
        }                                                                                       \
    }

#define UNROLLED _Pragma("GCC unroll 1000")

/* Never read. With a narrower type in the loop the compiler takes two vectors of doubles at a
   time, and one computes while the other waits for a division. */
_Thread_local int narrow_store[LANES];
