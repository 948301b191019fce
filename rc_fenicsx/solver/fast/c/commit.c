/* Storing the laws' history, and the data that each cell reports. */

/* Each cell reports its extreme point; where regions overlap, the larger value stays. */
static void report(const Patch *patch, const AtPoints *outputs, InCells *columns) {
    const Region *region = patch->region;
    for (int k = 0; k < region->output_size; k++) {
        const InCells *judged = outputs[region->judges[k]];
        InCells largest = judged[0], value = outputs[k][0], *kept = columns + region->columns[k];
        for (int q = 1; q < POINTS; q++) {
            const Mask is_larger = IS_LARGER(judged[q], largest);
            largest = CHOOSE(is_larger, judged[q], largest);
            value = CHOOSE(is_larger, outputs[k][q], value);
        }
        *kept = CHOOSE(*(const Mask *)patch->members & IS_LARGER(value, *kept), value, *kept);
    }
}

/* The cell's mean stress, then its mean strain. The points weigh alike. */
static void add_tensors(const AtPoints *stress, const AtPoints *gradient, InCells *columns) {
    for (int q = 0; q < POINTS; q++)
        for (int i = 0; i < DIM; i++)
            for (int j = i; j < DIM; j++) {
                const InCells twice = gradient[i * DIM + j][q] + gradient[j * DIM + i][q];
                columns[voigt[i][j]] += stress[voigt[i][j]][q] / POINTS;
                columns[STRESS + voigt[i][j]] += twice / (2 * POINTS);
            }
}

static void derive(const Patch *patch) {
    const Region *region = patch->region;
    int narrow[POINTS * CELLS];
    region->derive(NULL, patch->stored, region->constants, NULL,
                   patch->stored + (region->history_size + GRADIENT) * POINTS * CELLS, narrow);
}

void start_history(Points *points) {
    const int count = points->first_patch[first_block(points, points->part_count)];
    for (int index = 0; index < count; index++) derive(points->patches + index);
}

static void commit_block(const Points *points, int block) {
    const int count = points->column_count;
    AtPoints gradient[GRADIENT];
    InCells columns[count + 1];
    memset(columns, 0, sizeof columns);
    gradient_of(points, block, gradient);
    for (int index = points->first_patch[block]; index < points->first_patch[block + 1]; index++) {
        const Patch *patch = points->patches + index;
        const int history = patch->region->history_size;
        AtPoints out[history + patch->region->output_size + 1];
        evaluate(points, patch, patch->region->state, gradient, out);
        memcpy(patch->stored, out, sizeof *out * history);
        derive(patch);
        report(patch, out + history, columns);
    }
    const AtPoints *stress = of_block(points->stress, block, STRESS);
    if (points->reports_tensors) add_tensors(stress, gradient, columns + count - 2 * STRESS);
    for (int c = 0; c < CELLS && block * CELLS + c < points->cell_count; c++) {
        double *row = points->cell_data + points->cell_ids[block * CELLS + c];
        for (size_t k = 0; k < (size_t)count; k++) row[k * points->column_length] = columns[k][c];
    }
}

static void commit_part(void *context, int part) {
    const Points *points = context;
    for (int block = first_block(points, part); block < first_block(points, part + 1); block++)
        commit_block(points, block);
}

void commit(Points *points, double *cell_data) {
    points->cell_data = cell_data;
    in_parts(points->team, points->part_count, commit_part, points);
}
