/* A = L D Lᵀ by tiles, without pivoting. The factor holds L, and −D⁻¹ on the diagonal. */

typedef struct {
    Column column[TILE];
} Tile;

static inline Tile *tile_at(const Band *band, const double *tiles, int i, int j) {
    return (Tile *)tiles + band->origin[i] + j;
}

static inline void subtract_times(Column *sum, const Tile *a, const double *x) {
    Column even = a->column[0] * x[0], odd = a->column[1] * x[1];
    for (int k = 2; k < TILE; k += 2)
        even += a->column[k] * x[k], odd += a->column[k + 1] * x[k + 1];
    *sum -= even + odd;
}

static const Tile ZERO;

/* sum = start − a bᵀ, for rows of `count` tiles */
static inline void subtract_products(Tile *sum, const Tile *start, const Tile *a, const Tile *b,
                                     int count) {
    Column left[TILE];
    for (int j = 0; j < TILE; j++) left[j] = start->column[j];
    for (int k = 0; k < count * TILE; k++)
        for (int j = 0; j < TILE; j++)
            left[j] -= ((const Column *)a)[k] * ((const double *)b)[TILE * k + j];
    for (int j = 0; j < TILE; j++) sum->column[j] = left[j];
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

static int tile_count(const Band *band) { return band->origin[band->rows - 1] + band->rows; }

static void start_with(Band *band, const double *diagonal) {
    memset(band->tiles, 0, sizeof(Tile) * tile_count(band));
    for (int row = 0; row < TILE * band->pivots; row++)
        band->tiles[place_of(band, row, row)] =
            band->unknowns[row] < 0 ? 1 : diagonal[band->unknowns[row]];
}

/* The rows beyond the pivots are left with Schur's complement. */
static void eliminate(Band *band) {
    Tile *LD = (Tile *)band->work;
    for (int i = 0; i < band->rows; i++) {
        const int first = band->first[i];
        for (int j = first; j <= i; j++) {
            const int from = first > band->first[j] ? first : band->first[j];
            Tile *own = tile_at(band, band->tiles, i, j);
            subtract_products(own, own, LD + from - first, tile_at(band, band->tiles, j, from),
                              (j < band->pivots ? j : band->pivots) - from);
            if (j >= band->pivots) continue;
            if (j == i) {
                invert(own);
                break;
            }
            const Tile *pivot = tile_at(band, band->tiles, j, j);
            Tile *kept = LD + j - first;
            for (int k = 0; k < TILE; k++) kept->column[k] = own->column[k];
            subtract_products(own, &ZERO, kept, pivot, 1);
            subtract_products(tile_at(band, band->transposes, i, j), &ZERO, pivot, kept, 1);
        }
    }
}

static void load_forces(Band *band, const double *forces) {
    for (int row = 0; row < TILE * band->rows; row++)
        band->x[row] = band->unknowns[row] < 0 ? 0 : forces[band->unknowns[row]];
}

static void forward(Band *band) {
    Column *rows = (Column *)band->x;
    for (int i = 0; i < band->rows; i++) {
        Column row = rows[i];
        for (int j = band->first[i]; j < i && j < band->pivots; j++)
            subtract_times(&row, tile_at(band, band->tiles, i, j), band->x + TILE * j);
        rows[i] = row;
    }
    for (int i = 0; i < band->pivots; i++) {
        Column row = {0};
        subtract_times(&row, tile_at(band, band->tiles, i, i), band->x + TILE * i);
        rows[i] = row;
    }
}

static void backward(Band *band, double *displacements) {
    for (int i = band->rows - 1; i > 0; i--) {
        double known[TILE];
        memcpy(known, band->x + TILE * i, sizeof known);
        for (int j = (i < band->pivots ? i : band->pivots) - 1; j >= band->first[i]; j--)
            subtract_times((Column *)band->x + j, tile_at(band, band->transposes, i, j), known);
    }
    for (int row = 0; row < TILE * band->pivots; row++)
        if (band->unknowns[row] >= 0) displacements[band->unknowns[row]] = band->x[row];
}
