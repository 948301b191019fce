/* Forces and factor of a small system on one rank, without a call into Python or PETSc. */

int small_forces(void *context, double *forces, int count) {
    static const int voigt[DIM][DIM] = VOIGT;
    const SmallSystem *system = context;
    Points *points = system->points;
    update_stress(points);
    memset(forces, 0, sizeof *forces * count);
    for (int cell = 0; cell < points->cell_count; cell++) {
        double own[DIM][NODES] = {{0}};
        for (int q = cell * POINTS; q < (cell + 1) * POINTS; q++)
            for (int i = 0; i < DIM; i++)
                for (int j = 0; j < DIM; j++)
                    add_scaled(own[i], points->stress[q * STRESS + voigt[i][j]],
                               system->weighted_slopes + (q * DIM + j) * NODES, NODES);
        for (int node = 0; node < NODES; node++) {
            double *sum = forces + points->nodes[cell * NODES + node] * DIM;
            for (int i = 0; i < DIM; i++) sum[i] += own[i][node];
        }
    }
    return 0;
}

int small_factorise(void *context, double *diagonal, int count) {
    enum { ENTRIES = NODES * DIM * NODES * DIM };
    const SmallSystem *system = context;
    Points *points = system->points;
    Band *band = system->band;
    update_tangent(points);
    memset(band->tiles, 0, sizeof(Tile) * (band->origin[band->rows - 1] + band->rows));
    for (int cell = 0; cell < points->cell_count; cell++) {
        double own[ENTRIES] = {0};
        system->stiffness(own, points->tangent + cell * POINTS * TANGENT, NULL,
                          system->corners + cell * NODES * 3, NULL, NULL, NULL);
        const int *slots = system->slots + cell * ENTRIES;
        for (int k = 0; k < ENTRIES; k++)
            if (slots[k] >= 0) band->tiles[slots[k]] += own[k];
    }
    for (int i = 0; i < 4 * band->rows; i++)
        band->tiles[16 * (band->origin[i / 4] + i / 4) + 5 * (i % 4)] += i < count ? diagonal[i] : 1;
    factorise_band(band);
    return 0;
}
