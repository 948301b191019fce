/* The reactions, the work and the energy, as balance.py defines them. */

void add_balance(Balance *balance, Iteration *it) {
    it->reference = fmax(it->reference, it->reactions);
    const double thickness = balance->thickness, *unbalanced = it->unbalanced;
    double *u = balance->last, *external = u + it->size, *internal = external + it->size;
    double work = 0, energy = 0;
    for (int k = 0; k < it->held_count; k++) {
        const int i = it->held[k];
        work += unbalanced[i] * (it->u[i] - u[i]);
    }
    for (int i = 0; i < it->size; i++) {
        const double step = it->u[i] - u[i], applied = load_at(it, i);
        work += (external[i] + applied) * step;
        energy += (internal[i] + unbalanced[i] + applied) * step;
        u[i] = it->u[i], external[i] = applied, internal[i] = unbalanced[i] + applied;
    }
    for (int k = 0; k < it->held_count; k++) external[it->held[k]] += unbalanced[it->held[k]];

    double *reactions = balance->sums, *works = reactions + balance->reaction_count;
    memset(reactions, 0, sizeof *reactions * balance->reaction_count);
    for (int k = 0; k < balance->dof_count; k++)
        reactions[balance->owners[k]] += thickness * unbalanced[balance->dofs[k]];
    works[0] += thickness * work / 2;
    works[1] += thickness * energy / 2;
}
