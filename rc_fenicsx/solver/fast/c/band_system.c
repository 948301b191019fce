/* The stiffness as one band, or as two that end in a joint and so can be solved side by side. */

static void factorise_part(void *context, int index) {
    const BandSystem *system = context;
    Band *band = system->bands + index;
    InCells K[DOFS][DOFS];
    start_with(band, system->values);
    for (int c = 0, block = -1; c < band->cell_count; c++) {
        const int *place = band->places + (size_t)c * ENTRIES, cell = band->cells[c];
        if (cell / CELLS != block) stiffness_of(system->points, block = cell / CELLS, (void *)K);
        const double(*own)[DOFS][CELLS] = (void *)((double *)K + cell % CELLS);
        UNROLLED for (int m = 0; m < DOFS; m++)
            UNROLLED for (int n = 0; n <= m; n++) band->tiles[*place++] += *own[m][n];
    }
    eliminate(band);
}

int factorise_bands(void *context, double *diagonal, int count) {
    BandSystem *system = context;
    Band *joint = system->bands + 2;
    system->values = diagonal;
    update_tangent(system->points);
    in_parts(system->points->team, system->count, factorise_part, system);
    if (system->count == 1) return 0;
    start_with(joint, diagonal);
    for (const Band *band = system->bands; band < joint; band++)
        for (int i = 0; i < joint->rows; i++)
            add_scaled((double *)tile_at(joint, i, 0), 1,
                       (double *)tile_at(band, band->pivots + i, band->pivots),
                       TILE * TILE * (i + 1));
    eliminate(joint);
    return 0;
}

static void forward_part(void *context, int index) {
    const BandSystem *system = context;
    load_forces(system->bands + index, system->values);
    forward(system->bands + index);
}

static void backward_part(void *context, int index) {
    const BandSystem *system = context;
    backward(system->bands + index, system->values);
}

static void solve_joint(const BandSystem *system) {
    Band *joint = system->bands + 2;
    load_forces(joint, system->values);
    for (const Band *band = system->bands; band < joint; band++)
        add_scaled(joint->x, 1, band->x + TILE * band->pivots, TILE * joint->rows);
    forward(joint);
    backward(joint, system->values);
    for (const Band *band = system->bands; band < joint; band++)
        memcpy(band->x + TILE * band->pivots, joint->x, sizeof(Column) * joint->rows);
}

int solve_bands(void *context, double *values, int count) {
    BandSystem *system = context;
    system->values = values;
    in_parts(system->points->team, system->count, forward_part, system);
    if (system->count == 2) solve_joint(system);
    in_parts(system->points->team, system->count, backward_part, system);
    return 0;
}
