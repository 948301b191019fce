/* The laws at every quadrature point. */

enum { GRADIENT = DIM * DIM, TANGENT = STRESS * (STRESS + 1) / 2 };
static const int voigt[DIM][DIM] = VOIGT;

/* One value for each cell of a block, and one for each of their points. */
typedef double InCells __attribute__((vector_size(8 * CELLS), aligned(64), may_alias));
typedef long long Mask __attribute__((vector_size(8 * CELLS), aligned(64), may_alias));
typedef InCells AtPoints[POINTS];

/* By their bits, since GCC compares lane by lane in a vector that is wider than a register. */
#define SIZE(x) ((Mask)(x) & 0x7fffffffffffffff)
#define IS_LARGER(x, y) ((SIZE(y) - SIZE(x)) >> 63)
#define CHOOSE(mask, x, y) ((InCells)(((mask) & (Mask)(x)) | (~(mask) & (Mask)(y))))

static inline AtPoints *of_block(const double *values, size_t block, int count) {
    return (AtPoints *)values + block * count;
}

static inline const InCells *slopes_of(const Points *points, size_t block, int q) {
    return (const InCells *)points->slopes + (block * POINTS + q) * NODES * DIM;
}

static inline int first_block(const Points *points, int part) {
    return (points->cell_count + CELLS - 1) / CELLS * part / points->part_count;
}

typedef double AtNodes[NODES][CELLS][DIM] __attribute__((aligned(64)));

static inline void gather(const Points *points, size_t block, AtNodes at_nodes) {
    const int *nodes = points->nodes + block * CELLS * NODES;
    for (int a = 0; a < NODES; a++)
        for (int c = 0; c < CELLS; c++)
            memcpy(at_nodes[a][c], points->u + (size_t)nodes[c * NODES + a] * DIM,
                   sizeof **at_nodes);
}

static inline void gradient_from(const Points *points, size_t block, AtNodes at_nodes,
                                 AtPoints *gradient) {
    InCells u[NODES][DIM];
    for (int a = 0; a < NODES; a++)
        for (int c = 0; c < CELLS; c++)
            for (int i = 0; i < DIM; i++) ((double *)u[a])[i * CELLS + c] = at_nodes[a][c][i];
    for (int q = 0; q < POINTS; q++) {
        const InCells *slopes = slopes_of(points, block, q);
        for (int i = 0; i < DIM; i++)
            for (int j = 0; j < DIM; j++) {
                InCells sum = u[0][i] * slopes[j];
                for (int a = 1; a < NODES; a++) sum += u[a][i] * slopes[a * DIM + j];
                gradient[i * DIM + j][q] = sum;
            }
    }
}

static inline void gradient_of(const Points *points, size_t block, AtPoints *gradient) {
    AtNodes at_nodes;
    gather(points, block, at_nodes);
    gradient_from(points, block, at_nodes, gradient);
}

static inline void evaluate(const Points *points, const Patch *patch, Kernel kernel,
                            const AtPoints *gradient, AtPoints *out) {
    const InCells *imposed = (const InCells *)patch->imposed;
    AtPoints own[GRADIENT];
    int narrow[POINTS * CELLS];
    for (int k = 0; imposed && k < GRADIENT; k++)
        for (int q = 0; q < POINTS; q++)
            own[k][q] = gradient[k][q] - points->imposed_share * imposed[k];
    kernel(imposed ? (double *)own : (double *)gradient, patch->stored, patch->region->constants,
           patch->members, (double *)out, narrow);
}

__attribute__((always_inline))
static inline void add_up_regions(const Points *points, int block, const AtPoints *gradient,
                                  bool tangent) {
    const int size = tangent ? TANGENT : STRESS;
    AtPoints *total = of_block(tangent ? points->tangent : points->stress, block, size);
    for (int k = 0; k < size; k++)
        for (int q = 0; q < POINTS; q++) total[k][q] = (InCells){0};
    for (int index = points->first_patch[block]; index < points->first_patch[block + 1]; index++) {
        const Patch *patch = points->patches + index;
        const Kernel kernel = tangent ? patch->region->tangent : patch->region->stress;
        evaluate(points, patch, kernel, gradient, total);
    }
}

static void tangent_of_part(void *context, int part) {
    const Points *points = context;
    AtPoints gradient[GRADIENT];
    for (int block = first_block(points, part); block < first_block(points, part + 1); block++) {
        gradient_of(points, block, gradient);
        add_up_regions(points, block, gradient, true);
    }
}

void update_tangent(Points *points) {
    in_parts(points->team, points->part_count, tangent_of_part, points);
}

void copy_tangent(const Points *points, const int *rows, const double *factors, double *table) {
    for (int cell = 0; cell < points->cell_count; cell++) {
        const AtPoints *tangent = of_block(points->tangent, cell / CELLS, TANGENT);
        double *row = table + (size_t)rows[cell] * POINTS * TANGENT;
        for (int q = 0; q < POINTS; q++)
            for (int k = 0; k < TANGENT; k++) *row++ = factors[cell] * tangent[k][q][cell % CELLS];
    }
}
