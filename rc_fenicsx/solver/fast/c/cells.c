/* The integrals over a cell: its forces and its stiffness. */

enum { DOFS = NODES * DIM, ENTRIES = DOFS * (DOFS + 1) / 2 };
static const int upper[STRESS][STRESS] = UPPER;

typedef double InPlane __attribute__((vector_size(16), aligned(8), may_alias));

/* Adds `turned` of second_order.py. */
static inline void add_turned(const AtPoints *gradient, const AtPoints *stress, int q,
                              InCells nominal[DIM][DIM]) {
    const InCells limit = (InCells){0} + LARGEST_TURN;
    for (int i = 0; i < DIM; i++)
        for (int k = 0; k < DIM; k++) {
            if (k == i) continue;
            InCells spin = (gradient[i * DIM + k][q] - gradient[k * DIM + i][q]) / 2;
            spin = CHOOSE(IS_LARGER(spin, limit), CHOOSE((Mask)spin >> 63, -limit, limit), spin);
            for (int j = 0; j < DIM; j++) nominal[i][j] += spin * stress[voigt[k][j]][q];
        }
}

/* f[a][i] = Σ σij dNa/dxj dV */
static inline void add_forces(const Points *points, size_t block, const AtPoints *gradient,
                              double *forces) {
    const AtPoints *stress = of_block(points->stress, block, STRESS);
    const int *nodes = points->nodes + block * CELLS * NODES;
    InCells nominal[POINTS][DIM][DIM];
    AtNodes at_nodes;
    add_up_regions(points, block, gradient, false);
    for (int q = 0; q < POINTS; q++) {
        const InCells volume = (*of_block(points->volumes, block, 1))[q];
        for (int i = 0; i < DIM; i++)
            for (int j = 0; j < DIM; j++) nominal[q][i][j] = stress[voigt[i][j]][q];
        if (points->second_order) add_turned(gradient, stress, q, nominal[q]);
        for (int i = 0; i < DIM; i++)
            for (int j = 0; j < DIM; j++) nominal[q][i][j] *= volume;
    }
    for (int a = 0; a < NODES; a++) {
        InCells force[DIM] = {{0}};
        for (int q = 0; q < POINTS; q++)
            for (int j = 0; j < DIM; j++)
                for (int i = 0; i < DIM; i++)
                    force[i] += nominal[q][i][j] * slopes_of(points, block, q)[a * DIM + j];
        for (int c = 0; c < CELLS; c++)
            for (int i = 0; i < DIM; i++) at_nodes[a][c][i] = ((double *)force)[i * CELLS + c];
    }
    for (int a = 0; a < NODES; a++)
        UNROLLED for (int c = 0; c < CELLS; c++) {
            double *force = forces + (size_t)nodes[c * NODES + a] * DIM;
            *(InPlane *)force += *(InPlane *)at_nodes[a][c];
            if (DIM == 3) force[DIM - 1] += at_nodes[a][c][DIM - 1];
        }
}

static void forces_of_part(void *context, int part) {
    const Points *points = context;
    memset(points->forces[part], 0, sizeof(double) * points->dof_count);
    const int first = first_block(points, part), end = first_block(points, part + 1);
    AtPoints gradient[GRADIENT];
    AtNodes ahead; /* a vector is slow to load just after its parts were stored */
    if (first < end) gather(points, first, ahead);
    for (int block = first; block < end; block++) {
        gradient_from(points, block, ahead, gradient);
        if (block + 1 < end) gather(points, block + 1, ahead);
        add_forces(points, block, gradient, points->forces[part]);
    }
}

int internal_forces(void *context, double *forces, int count) {
    Points *points = context;
    points->forces[0] = forces;
    in_parts(points->team, points->part_count, forces_of_part, points);
    if (points->part_count == 2) add_scaled(forces, 1, points->forces[1], count);
    return 0;
}

/* K[i][a][k][b] = Σ dNa/dxj Cijkl dNb/dxl dV, for k up to i */
static void stiffness_of(const Points *points, int block, InCells K[DIM][NODES][DIM][NODES]) {
    const AtPoints *tangent = of_block(points->tangent, block, TANGENT);
    const InCells(*slopes)[NODES][DIM] = (void *)slopes_of(points, block, 0);
    const InCells *volumes = *of_block(points->volumes, block, 1);
    InCells stresses[POINTS][DIM][NODES];
    for (int i = 0; i < DIM; i++)
        for (int k = 0; k <= i; k++) {
            for (int q = 0; q < POINTS; q++)
                for (int j = 0; j < DIM; j++) {
                    InCells moduli[DIM];
                    for (int l = 0; l < DIM; l++)
                        moduli[l] = tangent[upper[voigt[i][j]][voigt[k][l]]][q] * volumes[q];
                    for (int b = 0; b < NODES; b++) {
                        InCells sum = moduli[0] * slopes[q][b][0];
                        for (int l = 1; l < DIM; l++) sum += moduli[l] * slopes[q][b][l];
                        stresses[q][j][b] = sum;
                    }
                }
            for (int a = 0; a < NODES; a++) {
                InCells row[NODES] = {{0}};
                for (int q = 0; q < POINTS; q++)
                    for (int j = 0; j < DIM; j++)
                        UNROLLED for (int b = 0; b < NODES; b++)
                            row[b] += slopes[q][a][j] * stresses[q][j][b];
                UNROLLED for (int b = 0; b < NODES; b++) K[i][a][k][b] = row[b];
            }
        }
}

void add_diagonal(Points *points, double *diagonal) {
    InCells K[DIM][NODES][DIM][NODES];
    update_tangent(points);
    for (int cell = 0; cell < points->cell_count; cell++) {
        const int *nodes = points->nodes + (size_t)cell * NODES;
        if (cell % CELLS == 0) stiffness_of(points, cell / CELLS, K);
        for (int a = 0; a < NODES; a++)
            for (int i = 0; i < DIM; i++)
                diagonal[nodes[a] * DIM + i] += K[i][a][i][a][cell % CELLS];
    }
}
