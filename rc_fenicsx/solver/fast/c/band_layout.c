/* Where a band's tiles are, and where each cell's stiffness goes in them. */

static inline int lesser(int a, int b) { return a < b ? a : b; }

static void find_first_tiles(Band *band, const int *cell_nodes) {
    for (int i = 0; i < band->rows; i++)
        band->first[i] = band->cell_count ? lesser(i, band->pivots) : 0;
    for (int c = 0; c < band->cell_count; c++) {
        const int *nodes = cell_nodes + (size_t)band->cells[c] * NODES;
        int lowest = band->rows;
        for (int a = 0; a < NODES; a++) lowest = lesser(lowest, band->row_of[nodes[a]] / TILE);
        for (int m = 0; m < DOFS; m++) {
            int *first = band->first + (band->row_of[nodes[m / DIM]] + m % DIM) / TILE;
            *first = lesser(*first, lowest);
        }
    }
}

double lay_out(Band *band, const int *cell_nodes) {
    for (int k = 0; k < band->node_count; k++) band->row_of[band->nodes[k]] = DIM * k;
    for (int k = 0; k < band->joint_count; k++)
        band->row_of[band->nodes[band->node_count + k]] = TILE * band->pivots + DIM * k;
    find_first_tiles(band, cell_nodes);
    double products = 0;
    band->tile_count = band->widest = 0;
    for (int i = 0; i < band->rows; i++) {
        const int first = band->first[i], width = i - first + 1;
        const double before_the_joint = lesser(width, band->pivots - first);
        for (int j = first; j <= i; j++) band->last[j] = i;
        band->origin[i] = band->tile_count - first;
        band->tile_count += width;
        if (width > band->widest) band->widest = width;
        products += before_the_joint * (width - before_the_joint / 2);
    }
    return TILE * TILE * TILE * products;
}

void place_entries(const Points *points, Band *band, const int *is_held) {
    int *place = band->places;
    for (int c = 0; c < band->cell_count; c++) {
        const int *nodes = points->nodes + band->cells[c] * NODES;
        int rows[DOFS];
        for (int m = 0; m < DOFS; m++) {
            const int node = nodes[m % NODES], axis = m / NODES;
            rows[m] = is_held[node * DIM + axis] ? -1 : band->row_of[node] + axis;
        }
        for (int m = 0; m < DOFS; m++)
            for (int n = 0; n <= m; n++) {
                const int low = lesser(rows[m], rows[n]);
                *place++ = low < 0 ? TILE * TILE * band->tile_count
                                   : place_of(band, rows[m] + rows[n] - low, low);
            }
    }
}
