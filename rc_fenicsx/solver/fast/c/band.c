/* A = L D Lᵀ by tiles, without pivoting. The factor holds L, and D's inverse on the diagonal. */

typedef struct {
    Four column[4];
} Tile;

static inline void subtract_times(Four *sum, const Tile *a, const double *x) {
    *sum -= a->column[0] * x[0] + a->column[1] * x[1] + (a->column[2] * x[2] + a->column[3] * x[3]);
}

/* sum -= a bᵀ */
static inline void subtract_product(Tile *sum, const Tile *a, const Tile *b) {
    for (int k = 0; k < 4; k++)
        for (int j = 0; j < 4; j++) sum->column[j] -= a->column[k] * ((const double *)b)[4 * k + j];
}

/* Gauss and Jordan. A zero pivot leaves values that are not finite, and the iteration fails. */
static inline void invert(Tile *a) {
    for (int k = 0; k < 4; k++) {
        const double reciprocal = 1 / a->column[k][k];
        a->column[k][k] = 1;
        a->column[k] *= reciprocal;
        for (int j = 0; j < 4; j++) {
            if (j == k) continue;
            const double factor = a->column[j][k];
            a->column[j][k] = 0;
            a->column[j] -= factor * a->column[k];
        }
    }
}

static inline double *entry(const Band *band, int row, int column) {
    return band->tiles + 16 * band->origin[row >> 2] + 4 * column + (row & 3);
}

static void clear_band(Band *band) {
    memset(band->tiles, 0, sizeof(Tile) * (band->origin[band->rows - 1] + band->rows));
}

/* Negative columns are left out, as are those beyond the diagonal's tile. */
static inline void add_to_row(const Band *band, int row, const int *columns, const double *values,
                              int count) {
    double *start = entry(band, row, 0);
    for (int k = 0; k < count; k++)
        if ((unsigned)columns[k] <= (unsigned)(row | 3)) start[4 * columns[k]] += values[k];
}

/* Factorises the tiles plus a diagonal. */
static void factorise_band(Band *band, const double *diagonal, int count) {
    for (int i = 0; i < count; i++) *entry(band, band->place[i], band->place[i]) += diagonal[i];
    for (int padding = count; padding < 4 * band->rows; padding++)
        *entry(band, padding, padding) = 1;
    Tile *tiles = (Tile *)band->tiles, *transposes = (Tile *)band->transposes;
    Tile *LD = (Tile *)band->work;
    for (int i = 0; i < band->rows; i++) {
        const int first = band->first[i], own = band->origin[i];
        for (int j = first; j <= i; j++) {
            const int other = band->origin[j];
            Tile left = tiles[own + j];
            for (int k = first > band->first[j] ? first : band->first[j]; k < j; k++)
                subtract_product(&left, LD + k - first, tiles + other + k);
            if (j == i) {
                invert(&left);
                tiles[own + i] = left;
                break;
            }
            LD[j - first] = left;
            Tile negative = {{{0}}};
            subtract_product(&negative, &left, tiles + other + j);
            for (int k = 0; k < 4; k++) {
                tiles[own + j].column[k] = -negative.column[k];
                for (int m = 0; m < 4; m++)
                    transposes[own + j].column[m][k] = -negative.column[k][m];
            }
        }
    }
}

int solve_band(void *context, double *values, int count) {
    const Band *band = context;
    const Tile *tiles = (Tile *)band->tiles, *transposes = (Tile *)band->transposes;
    double *x = band->work;
    for (int i = 0; i < count; i++) x[band->place[i]] = values[i];
    memset(x + count, 0, sizeof *x * (4 * band->rows - count));
    Four *rows = (Four *)x;
    for (int i = 0; i < band->rows; i++) {
        Four row = rows[i];
        for (int j = band->first[i]; j < i; j++)
            subtract_times(&row, tiles + band->origin[i] + j, x + 4 * j);
        rows[i] = row;
    }
    for (int i = 0; i < band->rows; i++) {
        Four negative = {0};
        subtract_times(&negative, tiles + band->origin[i] + i, x + 4 * i);
        rows[i] = -negative;
    }
    for (int i = band->rows - 1; i > 0; i--) {
        const double known[4] = {x[4 * i], x[4 * i + 1], x[4 * i + 2], x[4 * i + 3]};
        for (int j = i - 1; j >= band->first[i]; j--)
            subtract_times(rows + j, transposes + band->origin[i] + j, known);
    }
    for (int i = 0; i < count; i++) values[i] = x[band->place[i]];
    return 0;
}
