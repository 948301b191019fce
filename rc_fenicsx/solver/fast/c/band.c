/* A = L D Lᵀ by tiles, without pivoting. The factor holds L, and −D⁻¹ on the diagonal. */

typedef struct {
    Column column[TILE];
} Tile;

static inline Tile *tile_at(const Band *band, int i, int j) {
    return (Tile *)band->tiles + band->origin[i] + j;
}

static inline Column times(const Tile *a, const double *x) {
    Column even = a->column[0] * x[0], odd = a->column[1] * x[1];
    for (int k = 2; k < TILE; k += 2)
        even += a->column[k] * x[k], odd += a->column[k + 1] * x[k + 1];
    return even + odd;
}

/* The next row waits for these, so they keep x in its register and add in pairs. */
static inline Column times_at_once(const Tile *a, Column x) {
    Column parts[TILE / 2];
    UNROLLED for (int k = 0; k < TILE / 2; k++)
        parts[k] = a->column[2 * k] * x[2 * k] + a->column[2 * k + 1] * x[2 * k + 1];
    UNROLLED for (int count = TILE / 4; count; count /= 2)
        UNROLLED for (int k = 0; k < count; k++) parts[k] += parts[k + count];
    return parts[0];
}

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
typedef long long Places __attribute__((vector_size(8 * TILE)));
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (Places){__VA_ARGS__})
#endif
#if TILE == 8
#define PAIR_SUMS(a, b) \
    SHUFFLE(a, b, 0, 2, 4, 6, 8, 10, 12, 14) + SHUFFLE(a, b, 1, 3, 5, 7, 9, 11, 13, 15)
#else
#define PAIR_SUMS(a, b) SHUFFLE(a, b, 0, 2, 4, 6) + SHUFFLE(a, b, 1, 3, 5, 7)
#endif

static inline Column pair_sums(Column a, Column b) { return PAIR_SUMS(a, b); }

/* The sum of each column. */
static inline Column column_sums(const Column x[TILE]) {
    const Column four = pair_sums(pair_sums(x[0], x[1]), pair_sums(x[2], x[3]));
#if TILE == 8
    return pair_sums(four, pair_sums(pair_sums(x[4], x[5]), pair_sums(x[6], x[7])));
#else
    return four;
#endif
}

static const Tile ZERO;

/* sum = start − a bᵀ, for rows of `count` tiles */
__attribute__((always_inline))
static inline void subtract_products(Tile *sum, const Tile *start, const Tile *a, const Tile *b,
                                     int count) {
    Column left[TILE];
    UNROLLED for (int j = 0; j < TILE; j++) left[j] = start->column[j];
    for (int k = 0; k < count * TILE; k++)
        UNROLLED for (int j = 0; j < TILE; j++)
            left[j] -= ((const Column *)a)[k] * ((const double *)b)[TILE * k + j];
    UNROLLED for (int j = 0; j < TILE; j++) sum->column[j] = left[j];
}

/* Into its negative inverse, from the lower triangle, by Gauss and Jordan. A zero pivot leaves
   values that are not finite, and the iteration fails. */
static inline void invert(Tile *a) {
    Column column[TILE];
    for (int k = 1; k < TILE; k++)
        for (int j = 0; j < k; j++) ((double *)a)[k * TILE + j] = ((double *)a)[j * TILE + k];
    UNROLLED for (int j = 0; j < TILE; j++) column[j] = a->column[j];
    UNROLLED for (int k = 0; k < TILE; k++) {
        Column unit = {0};
        unit[k] = 1;
        const Column others = 1 - unit, pivot = (column[k] * others + unit) * (1 / column[k][k]);
        UNROLLED for (int j = 0; j < TILE; j++)
            if (j != k) column[j] = column[j] * others - column[j][k] * pivot;
        column[k] = pivot;
    }
    UNROLLED for (int j = 0; j < TILE; j++) a->column[j] = -column[j];
}

static inline int place_of(const Band *band, int row, int column) {
    return TILE * (TILE * band->origin[row / TILE] + column) + row % TILE;
}

static void start_with(Band *band, const double *diagonal) {
    memset(band->tiles, 0, sizeof(Tile) * band->tile_count);
    for (int row = 0; row < TILE * band->pivots; row++)
        band->tiles[place_of(band, row, row)] =
            row < DIM * band->node_count ? diagonal[DIM * band->nodes[row / DIM] + row % DIM] : 1;
}

/* The rows beyond the pivots are left with Schur's complement. */
static void eliminate(Band *band) {
    Tile *LD = (Tile *)band->work;
    for (int i = 0; i < band->rows; i++) {
        const int first = band->first[i];
        for (int j = first; j <= i; j++) {
            const int from = first > band->first[j] ? first : band->first[j];
            Tile *own = tile_at(band, i, j);
            subtract_products(own, own, LD + from - first, tile_at(band, j, from),
                              (j < band->pivots ? j : band->pivots) - from);
            if (j >= band->pivots) continue;
            if (j == i) {
                invert(own);
                break;
            }
            const Tile *pivot = tile_at(band, j, j);
            Tile *kept = LD + j - first;
            for (int k = 0; k < TILE; k++) kept->column[k] = own->column[k];
            subtract_products(own, &ZERO, kept, pivot, 1);
        }
    }
}

static void load_forces(Band *band, const double *forces) {
    const int count = DIM * band->node_count, *node = band->nodes;
    for (double *x = band->x, *end = x + count; x < end; x += DIM)
        memcpy(x, forces + DIM * *node++, sizeof(double) * DIM);
    memset(band->x + count, 0, sizeof(double) * (TILE * band->rows - count));
}

static void forward(const Band *shared) {
    const Band own = *shared, *band = &own; /* a copy, which the stores cannot change */
    Column *rows = (Column *)band->x, row = {0};
    for (int i = 0; i < band->rows; i++) {
        const Column before = row;
        int j = band->first[i];
        row = rows[i];
        for (; j < i - 1 && j < band->pivots; j++)
            row -= times(tile_at(band, i, j), band->x + TILE * j);
        if (j < i && j < band->pivots) row -= times_at_once(tile_at(band, i, j), before);
        rows[i] = row;
    }
}

static void backward(const Band *shared, double *displacements) {
    const Band own = *shared, *band = &own;
    Column *rows = (Column *)band->x;
    for (int j = band->pivots - 1; j >= 0; j--) {
        Column products[TILE];
        UNROLLED for (int k = 0; k < TILE; k++)
            products[k] = tile_at(band, j, j)->column[k] * rows[j];
        for (int i = band->last[j]; i > j; i--) {
            if (band->first[i] > j) continue;
            const Tile *tile = tile_at(band, i, j);
            UNROLLED for (int k = 0; k < TILE; k++) products[k] += tile->column[k] * rows[i];
        }
        rows[j] = -column_sums(products);
    }
    for (int k = 0; k < band->node_count; k++)
        memcpy(displacements + DIM * band->nodes[k], band->x + DIM * k, sizeof(double) * DIM);
}
