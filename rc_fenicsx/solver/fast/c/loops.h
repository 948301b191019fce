/* What Python sees of the compiled loops. cffi reads this too, so it has no preprocessor lines. */

/* A step of the iteration, done in C or in Python. It returns non-zero if Python has raised. */
typedef struct {
    int (*function)(void *context, double *values, int count);
    void *context;
} Operation;

/* Cells come in blocks of CELLS, one in each lane of a vector. A block's values at its points are
   [component][POINTS][CELLS]. */

/* A law at a block's points, see translation/source.py. */
typedef void (*Kernel)(const double *gradient, const double *stored, const double *constants,
                       const long long *members, double *out, void *narrow);

typedef struct {
    Kernel stress, tangent; /* they add to `out` */
    Kernel state;           /* it gives the new history, then the outputs */
    Kernel derive;          /* it gives what the others take from `stored` alone */
    const double *constants;
    int history_size, output_size;
    const int *judges;        /* for each output, the one whose size picks a cell's point */
    const int *columns;       /* for each output, its column of cell data */
} Region;

/* A region's share of a block. The law runs in all lanes, but only those of `members` count. */
typedef struct {
    const Region *region;
    const long long *members; /* [POINTS][CELLS]: all bits set in the region, else none */
    const double *imposed;    /* strain, or null: [DIM * DIM][CELLS] */
    double *stored;           /* [history, the cell's edges, derived][POINTS][CELLS] */
} Patch;

typedef struct {
    void (*job)(void *context, int part);
    void *context;
    int state;
} Team;

/* The work of the second thread, until it is dismissed. */
void assist(Team *team);
void dismiss(Team *team);

/* The quadrature points of this rank's cells. */
typedef struct {
    Team *team;
    int part_count, cell_count, column_count, column_length, dof_count;
    int second_order, reports_tensors;
    const Patch *patches;   /* block by block */
    const int *first_patch; /* of each block, and then their count */
    double imposed_share;
    const double *u;
    const int *nodes;         /* [cell][NODES], up to the end of the last block */
    const int *cell_ids;      /* each cell's row of cell data */
    const double *slopes;     /* of the shape functions: [block][POINTS][NODES][DIM][CELLS] */
    const double *volumes;    /* [block][POINTS][CELLS] */
    double *stress, *tangent; /* of all regions together, block by block */
    double *forces[2];        /* of each part */
    double *cell_data;        /* column by column */
} Points;

void update_tangent(Points *points);
/* Into `table`, [row][POINTS][component], each cell's times its factor. */
void copy_tangent(const Points *points, const int *rows, const double *factors, double *table);
void start_history(Points *points);
void commit(Points *points, double *cell_data);
int internal_forces(void *points, double *forces, int count);
void add_diagonal(Points *points, double *diagonal);

/* A symmetric matrix as square tiles, each by columns. A row of tiles ends on the diagonal. */
typedef struct {
    int rows, pivots;    /* of tiles; the rows beyond the pivots are those of the joint */
    int node_count, joint_count, tile_count, widest;
    const int *nodes;    /* those of the pivots in their order, then the joint's */
    int *row_of;         /* each node's first row of numbers */
    int *first;          /* the column of each row's first tile */
    int *last;           /* the row of each column's last tile */
    int *origin;         /* tile (i, j) is number origin[i] + j */
    double *tiles;       /* and one number more, which takes the entries of held unknowns */
    double *work, *x; /* a row of tiles; a number for each row */
    int cell_count;
    const int *cells;
    int *places; /* in `tiles`, of the lower triangle of each cell's stiffness */
} Band;

typedef struct {
    Points *points;
    int count; /* one band, or two and then their joint */
    Band *bands;
    double *values;
} BandSystem;

/* From the nodes and cells, all that the band knows before it has its numbers. Returns its work. */
double lay_out(Band *band, const int *cell_nodes);
void place_entries(const Points *points, Band *band, const int *is_held);
int factorise_bands(void *system, double *diagonal, int count);
int solve_bands(void *system, double *values, int count);

/* The memory of L-BFGS: steps, and the residual's change in each. */
typedef struct {
    int size, memory, count;
    long stride;             /* the size, filled up to whole lines of the cache */
    double *steps, *changes; /* [memory][stride] */
    double *inverse;         /* of the upper triangle of steps x changes: [memory][memory] */
    double *curvatures;
} Pairs;

typedef struct {
    Operation forces;       /* writes the internal forces at u */
    Operation factorise;    /* the stiffness at u plus the given diagonal, without held unknowns */
    Operation substitute;   /* turns forces into displacements by that factor */
    Operation steer;        /* renews `test` for a new factor; null unless there is one */
    Operation sum, largest; /* over the ranks; null on one */
    Operation pause;        /* lets Python see a Ctrl-C */
    int interrupted;

    int size, held_count, contact_count, pushed_count;
    const int *held, *contacts, *pushed;
    const double *springs;
    const double *applied, *pattern; /* the forces of earlier stages, and those of this one */
    const double *test;              /* null, or what sets `factor`: see PathControl */
    double factor, pattern_size, load_scale;
    int counts_loads; /* whether the loads stand in for reactions that are smaller */

    double tolerance, reference, lowest_load, collapse;
    int least_iterations, max_iterations;
    double reach, slack; /* see Stride */
    double damping; /* if not zero, the share of each direction that is taken without a search */
    int settling; /* up to this many iterations, the displacements must have settled too */

    double *u, *start, *direction, *unbalanced, *residual, *previous;
    Pairs *pairs;
    int attempt, factorised_in; /* the number of this attempt, and of the last that factorised */
    int age;                    /* iterations since then */
    double *factorised_at;

    double load, reactions, imbalance, error; /* `error` is the imbalance as a share */
    int iterations;
} Iteration;

/* Takes in the pair that has been written after the others. */
void remember(Iteration *it);
void apply_inverse(Iteration *it, double *forces);
void refactorise(Iteration *it);
void measure_balance(Iteration *it);
void start_attempt(Iteration *it, double factor);
/* Returns whether u has converged. After an interruption it has not. */
int equilibrate(Iteration *it, int max_iterations, double lowest_load, double reach, double slack);

typedef struct {
    double thickness;
    int dof_count, reaction_count;
    const int *dofs, *owners; /* the supported unknowns, and the reaction that each adds to */
    double *last;             /* of the last step: u, the external and the internal forces */
    double *sums;             /* the reactions, then the work and the energy so far */
} Balance;

/* For a converged step, whose reactions from now on count in the tolerance too. */
void add_balance(Balance *balance, Iteration *it);
