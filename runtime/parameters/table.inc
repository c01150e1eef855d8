// Every tuned number of the compiler and the runtime: type, name, default, least and greatest value, and meaning.
// Any values within the ranges give right answers, which a test tries.

// Expressions from Python
BECC_PARAMETER(size_t, term_max_copied, 64, 1, 1e4,
    "nodes up to which an expression that is used again is copied, and not given a variable")
BECC_PARAMETER(size_t, term_max_depth, 100, 1, 200,
    "nesting past which an expression is given a variable")

// Presolve
BECC_PARAMETER(size_t, presolve_rounds, 12, 0, 1e4,
    "rounds of bounds propagation over the expressions")
BECC_PARAMETER(size_t, simplify_rounds, 4, 0, 1000,
    "rounds of all the reductions on the lowered model")
BECC_PARAMETER(size_t, simplify_max_partners, 4, 0, 1e6,
    "opposite rows whose conditions each conditional row is said to exclude")
BECC_PARAMETER(uint64_t, elimination_effort, 100'000, 0, 1e12,
    "terms that elimination over the equations may write")
BECC_PARAMETER(int64_t, elimination_min_width, 100, 1, 1e18,
    "width of a term from which an equation takes part in that")
BECC_PARAMETER(uint64_t, parity_effort, 20'000'000, 0, 1e12,
    "words that Gaussian elimination over the parity constraints may change")
BECC_PARAMETER(uint64_t, subsumption_effort, 2'000'000, 0, 1e12,
    "literals that the search for subsumed clauses may compare")
BECC_PARAMETER(size_t, exclusions_min_clique, 8, 3, 1e9,
    "values that exclude each other in pairs, from which one sum replaces their clauses")
BECC_PARAMETER(size_t, exclusions_effort, 5'000'000, 0, 1e12,
    "pairs that the search for those may test")
BECC_PARAMETER(size_t, blocked_max_pairs, 1000, 0, 1e9,
    "pairs of a Boolean's constraints up to which half of its definition may be dropped")
BECC_PARAMETER(uint64_t, bve_effort, 30'000'000, 0, 1e12,
    "literals that bounded variable elimination may read")
BECC_PARAMETER(size_t, bve_max_growth, 8, 0, 1e4,
    "clauses that eliminating a variable may add, in the last round")
BECC_PARAMETER(size_t, bve_min_progress, 50, 0, 1e6,
    "a round is repeated with the same growth if it eliminated one variable in this many")
BECC_PARAMETER(size_t, bve_max_pairs, 2500, 0, 1e9,
    "pairs of a variable's clauses up to which it may be eliminated")
BECC_PARAMETER(size_t, bve_max_length, 30, 0, 1e6,
    "literals of the longest resolvent")
BECC_PARAMETER(size_t, symmetry_max_size, 200'000, 0, 1e9,
    "operands, literals and values up to which symmetries are looked for")
BECC_PARAMETER(size_t, symmetry_max_cells, 50'000, 0, 1e9,
    "cells of all tables up to which their rows may be permuted")
BECC_PARAMETER(uint64_t, symmetry_effort, 15'000'000, 0, 1e12,
    "search nodes times vertices that finding them may take")
BECC_PARAMETER(size_t, symmetry_max_length, 100, 1, 1e6,
    "places that each lex-leader constraint compares")
BECC_PARAMETER(size_t, presolve_max_factors, 16, 0, 1e4,
    "factors up to which a product narrows each of them")
BECC_PARAMETER(size_t, at_most_one_min_size, 5, 3, 1e6,
    "literals that must exclude each other to become one sum")
BECC_PARAMETER(size_t, at_most_one_effort, 100, 0, 1e6,
    "steps of the search for those cliques, per binary clause")
BECC_PARAMETER(size_t, clique_min_size, 5, 2, 1e6,
    "variables that must differ pairwise to get an allDifferent")
BECC_PARAMETER(uint64_t, clique_spare_values, 1, 0, 1e6,
    "values that such a clique may have beyond one per variable")
BECC_PARAMETER(size_t, clique_effort, 1'000'000, 0, 1e12,
    "steps of the search for those cliques")
BECC_PARAMETER(uint32_t, unbounded_max_moves, 16, 1, 1e4,
    "changes of a bound that are passed on while deriving bounds for a var int")

// Lowering: the choice of representation
BECC_PARAMETER(uint64_t, domain_always_enumerated, 8, 2, 4096,
    "values up to which a variable is never a bounds variable")
BECC_PARAMETER(uint64_t, domain_enumerated_if_named, 4096, 128, 1e6,
    "values up to which a domain is enumerated if a constraint names single values")
BECC_PARAMETER(uint64_t, domain_enumerated_on_demand, 128, 8, 1e6,
    "values up to which any domain is enumerated when that is asked for")
BECC_PARAMETER(uint64_t, domain_values_per_gap, 64, 0, 1e4,
    "further such values for each gap in the domain")
BECC_PARAMETER(double, tabulate_joinable, 1 << 10, 0, 1e6,
    "combinations up to which a predicate on variables of tables becomes a table")
BECC_PARAMETER(double, tabulate_overlapping, 4096, 0, 1e6,
    "combinations up to which predicates on nearly the same variables become tables")
BECC_PARAMETER(double, tabulate_overlapping_total, 5e6, 0, 1e7,
    "combinations of all the predicates that are considered for that")
BECC_PARAMETER(double, tabulate_predicate, 1 << 12, 0, 1e6,
    "combinations up to which a nonlinear predicate becomes a table")
BECC_PARAMETER(double, tabulate_entangled, 1 << 15, 0, 1e6,
    "the same if it repeats variables, or has only two")
BECC_PARAMETER(double, tabulate_function, 1 << 10, 0, 1e6,
    "combinations up to which a subterm becomes a table")
BECC_PARAMETER(double, tabulate_valued_function, 1 << 14, 0, 1e6,
    "the same for two variables, if its single values matter")
BECC_PARAMETER(uint64_t, domain_cut_to_alphabet, 4096, 0, 1e6,
    "values above which an automaton's variable is first cut to its letters")
BECC_PARAMETER(uint64_t, domain_loose, 1 << 16, 0, 1e7,
    "values above which a variable in no table is a bounds variable, even among tables")
BECC_PARAMETER(uint64_t, domain_cut_to_columns, 4096, 0, 1e6,
    "values above which a domain is first cut to what positive tables list")

// Lowering to primitives
BECC_PARAMETER(size_t, enforcement_max_copied, 4, 1, 1e4,
    "enforcement literals that each part of a conjunction may repeat")
BECC_PARAMETER(size_t, edge_finding_min_tasks, 3, 2, 1e6,
    "tasks from which edge finding is added")
BECC_PARAMETER(size_t, edge_finding_max_tasks, 1000, 0, 1e6,
    "tasks up to which edge finding is added; it takes quadratic time")
BECC_PARAMETER(size_t, energy_max_tasks, 500, 0, 1e6,
    "tasks up to which overload checking is added; it takes quadratic time")
BECC_PARAMETER(size_t, precedence_literals_max_tasks, 300, 0, 1e4,
    "tasks up to which a noOverlap has a precedence literal for each pair")
BECC_PARAMETER(double, precedence_literals_max_pairs, 50'000, 0, 1e12,
    "such literals in the whole model, past which only small noOverlaps get them")
BECC_PARAMETER(size_t, precedence_literals_small_tasks, 60, 0, 1e4,
    "tasks of a small one")
BECC_PARAMETER(double, all_different_max_values, 4096, 0, 1e6,
    "values of an item up to which a global constraint enumerates its domain")
BECC_PARAMETER(double, all_different_max_total, 2e7, 0, 2e7,
    "the same for all its items together")
BECC_PARAMETER(size_t, permutation_max_clauses, 400, 0, 1e6,
    "items up to which a permutation says that each value is taken")
BECC_PARAMETER(size_t, all_different_pairs_enumerated, 3, 1, 1e3,
    "enumerated items up to which allDifferent is a disequality per pair")
BECC_PARAMETER(double, all_different_loose_ratio, 2, 1, 1e18,
    "values per item from which allDifferent on more than 64 values keeps only bounds")
BECC_PARAMETER(double, value_precedence_max_arcs, 20'000, 0, 1e6,
    "arcs up to which a value precedence becomes an automaton")
BECC_PARAMETER(double, n_values_per_item, 8, 0, 1e4,
    "values per item up to which nValues has a literal for each value")

// Lowering to tables
BECC_PARAMETER(size_t, tree_max_merged_values, 64, 0, 1e4,
    "values up to which neighbours in a binary constraint tree are merged")
BECC_PARAMETER(size_t, tree_max_link_growth, 2, 0, 1e4,
    "factor by which eliminating a variable of such a tree may grow its matrices")
BECC_PARAMETER(double, split_whole, 1 << 10, 64, 1e6,
    "combinations up to which an expression is tabulated whole")
BECC_PARAMETER(double, split_whole_entangled, 1 << 15, 64, 1e7,
    "the same if it repeats variables")
BECC_PARAMETER(double, split_whole_entangled_pair, 1 << 20, 64, 1e7,
    "the same if it has only two")
BECC_PARAMETER(size_t, disjunction_max_columns, 64, 2, 1e4,
    "options in one starred table; longer disjunctions are split")
BECC_PARAMETER(double, element_max_mask_bits, 1 << 24, 0, 1e10,
    "bits up to which an element is one starred table")

// Normalize, join, reduce, partition and prune
BECC_PARAMETER(double, stars_max_growth, 4, 1, 1e3,
    "factor by which expanding its stars may grow a table")
BECC_PARAMETER(size_t, compress_min_rows, 2000, 0, 1e12,
    "rows from which a table may become a binary constraint tree")
BECC_PARAMETER(size_t, compress_cells_per_arc, 100, 0, 1e6,
    "cells that each arc of its diagram must replace")
BECC_PARAMETER(size_t, compress_effort, 20'000'000, 0, 1e12,
    "cells of all the tables whose diagrams are built")
BECC_PARAMETER(double, conflicts_max_growth, 16, 0, 1e3,
    "factor by which complementing its conflicts may grow a table")
BECC_PARAMETER(size_t, conflicts_diagram_effort, 1 << 22, 0, 1e9,
    "steps for the diagram of a table of conflicts, before it is halved")
BECC_PARAMETER(size_t, join_max_supersets, 8, 1, 1e6,
    "tables into which a subsumed table is joined")
BECC_PARAMETER(double, consistency_base_effort, 1e6, 1, 1e12,
    "cells that arc consistency may always read while compiling")
BECC_PARAMETER(double, consistency_max_unshared_bits, 1 << 20, 0, 1e12,
    "bits of shared matrices that deleting a variable's values may unshare")
BECC_PARAMETER(double, reduce_consistency_effort, 8, 0, 1e6,
    "scans of the tables that arc consistency may take in the pass reduce")
BECC_PARAMETER(double, reduce_scans, 4, 0, 1e6,
    "scans of the input that pairwise pruning may take")
BECC_PARAMETER(double, reduce_earned_per_deletion, 16, 0, 1e6,
    "cells more that it may read for each that it deletes")
BECC_PARAMETER(double, reduce_base_effort, 2e5, 0, 1e12,
    "cells that it may always read")
BECC_PARAMETER(size_t, reduce_max_neighbours, 24, 0, 1e6,
    "overlapping tables that one table prunes")
BECC_PARAMETER(size_t, reduce_window, 32, 1, 1e6,
    "tables on each variable among which those are sought")
BECC_PARAMETER(double, reduce_saturation, 6, 0, 1e6,
    "rows per tuple of an overlap above which a table is taken to prune nothing")
BECC_PARAMETER(size_t, partition_window, 32, 1, 1e6,
    "tables on each variable among which overlaps are sought")
BECC_PARAMETER(size_t, partition_max_overlaps, 8, 1, 1e6,
    "overlaps of one table that are sized")
BECC_PARAMETER(double, partition_max_sparsity, 4, 0, 1e6,
    "possible tuples per row above which a table without a partner stays whole")
BECC_PARAMETER(double, partition_max_kept, 0.75, 0, 1,
    "share of its rows that may stay distinct for a variable to be split off")
BECC_PARAMETER(double, prune_effort, 32, 0, 1e6,
    "scans of the binary CSP that the pass prune may take")
BECC_PARAMETER(size_t, rules_max, 500'000, 0, 1e9,
    "rules up to which --rules=auto stores them")
BECC_PARAMETER(size_t, rules_max_rows, 10'000, 0, 1e9,
    "forbidden rows up to which each is a rule of its own")
BECC_PARAMETER(size_t, rules_max_texts, 50'000, 0, 1e9,
    "rules up to which their texts are stored too")
BECC_PARAMETER(size_t, rules_max_probe_cells, 200'000, 0, 1e9,
    "cells of rows and rules up to which a health report can find the redundant ones")
BECC_PARAMETER(uint64_t, dead_values_fails, 20'000, 1, 1e12,
    "failures that the compiler may spend on finding the values that are in no product")

// t-wise samples
BECC_PARAMETER(size_t, cover_random_products, 8, 0, 1e4,
    "random products that start a sample")
BECC_PARAMETER(size_t, cover_batch, 2'000'000, 1, 1e9,
    "uncovered interactions that are packed into new products at a time")
BECC_PARAMETER(double, cover_removal_effort, 1e8, 1, 1e15,
    "interactions that are read to choose the product to remove")
BECC_PARAMETER(uint64_t, cover_tabu_steps, 3, 0, 1e6,
    "steps for which a product keeps a value that it has just been given")
BECC_PARAMETER(int64_t, cover_weight_divisor, 4, 1, 1e9,
    "an interaction that no product can take gains this part of the weight that it lacks")
BECC_PARAMETER(double, cover_drift, 0.1, 0, 1,
    "share of the steps that make a random change which loses nothing")
BECC_PARAMETER(uint64_t, cover_patience, 2'000, 0, 1e15,
    "steps without a smaller sample after which it is given, unless it is to shrink until it is stopped")

// Bounds on the objective: the pass price
BECC_PARAMETER(size_t, price_window, 32, 1, 1e6,
    "tables on each variable among which overlaps are sought")
BECC_PARAMETER(size_t, price_max_overlaps, 4, 1, 1e6,
    "overlaps of one table across which costs are shifted")
BECC_PARAMETER(size_t, price_levels, 64, 2, 1e4,
    "values of a table's cost column")
BECC_PARAMETER(size_t, price_max_cells, 1'000'000, 0, 1e10,
    "cells of the tables that get costs")
BECC_PARAMETER(size_t, price_max_rounds, 50, 1, 1e6,
    "rounds of cost shifting")
BECC_PARAMETER(int64_t, price_gain_divisor, 10, 1, 1e6,
    "the bound must gain the mean cost divided by this")
BECC_PARAMETER(size_t, price_depth, 2, 0, 100,
    "levels of sums below the objective that are bounded too")
BECC_PARAMETER(int64_t, price_effort, 4'000'000, 0, 1e12,
    "cells and terms that the pass may read")
BECC_PARAMETER(size_t, cost_network_sweeps, 20, 1, 1e6,
    "sweeps over a cost network in one run of its propagator")
BECC_PARAMETER(int64_t, cost_network_patience, 20, 1, 1e6,
    "another sweep follows one that closed the gap by more than one part in this many")

// The walk: planning
BECC_PARAMETER(size_t, walk_max_variables, 128, 0, 1e4,
    "variables up to which a walk is planned")
BECC_PARAMETER(size_t, walk_min_mean_rows, 64, 0, 1e9,
    "rows that the tables must have on average")
BECC_PARAMETER(double, walk_temperature, 0.25, 0, 10,
    "first temperature of the annealing that finds its order")
BECC_PARAMETER(double, walk_max_reads, 1e13, 0, 1e18,
    "expected reads above which a walk is not stored")
BECC_PARAMETER(double, walk_cells_per_read, 200, 1, 1e9,
    "cells per expected read above which search ends before the tries are built")
BECC_PARAMETER(double, walk_bytes_per_cell, 32, 0, 1e4,
    "room for the tries, per cell of the tables")
BECC_PARAMETER(double, walk_base_bytes, 16 << 20, 0, 1e10,
    "room that the tries always have")
BECC_PARAMETER(size_t, walk_sample_rows, 500, 1, 1e9,
    "rows from which a column's common values are estimated")
BECC_PARAMETER(double, walk_reads_per_node, 4, 0, 1e3,
    "reads that the upkeep of one node is taken to cost")
BECC_PARAMETER(size_t, trie_places_per_child, 3, 0, 1e3,
    "places per reached one up to which a trie level needs no child numbers")

// The walk: its turns with search
BECC_PARAMETER(double, walk_slice, 1.5e5, 1, 1e15,
    "work in a time slice")
BECC_PARAMETER(double, walk_share_exponent, 3, 0, 100,
    "its share is the search's projected work over its own, to this power")
BECC_PARAMETER(double, walk_max_share, 32, 1, 1e4,
    "the most that either may have over the other")
BECC_PARAMETER(double, walk_max_share_learning, 4, 0, 1e4,
    "the most that it may have over a search that learns")

// The unit of work is a nanosecond or two. It is counted and never timed, so that a seed fixes a run.
BECC_PARAMETER(uint64_t, work_node, 60, 1, 1e4,
    "work of a decision or an assumption")
BECC_PARAMETER(uint64_t, work_event, 12, 1, 1e4,
    "work of a change of a domain, and undoing it")
BECC_PARAMETER(uint64_t, work_block, 6, 1, 1e4,
    "work of a block of 512 values that is read or saved")
BECC_PARAMETER(uint64_t, work_table_step, 25, 1, 1e4,
    "work of a turn of the tables' queue")
BECC_PARAMETER(uint64_t, work_arc, 4, 1, 1e4,
    "work of an arc or a target of a fan")
BECC_PARAMETER(uint64_t, work_watch, 3, 1, 1e4,
    "work of a watch that is looked at")
BECC_PARAMETER(uint64_t, work_clause, 30, 1, 1e4,
    "work of a clause that is read")
BECC_PARAMETER(uint64_t, work_wakeup, 6, 1, 1e4,
    "work of a subscription of a primitive that is served")
BECC_PARAMETER(uint64_t, work_run, 25, 1, 1e4,
    "work of a run of a primitive")
BECC_PARAMETER(uint64_t, work_operand, 4, 1, 1e4,
    "work of an operand or value that a primitive reads")
BECC_PARAMETER(uint64_t, work_explanation, 40, 1, 1e4,
    "work of an explanation")
BECC_PARAMETER(uint64_t, work_cause, 8, 1, 1e4,
    "work of a cause, or an event on the way to it")
BECC_PARAMETER(uint64_t, work_priority, 20, 1, 1e4,
    "work of an update of a variable's priority")
BECC_PARAMETER(uint64_t, work_scan, 2, 1, 1e4,
    "work of an item of a plain scan")
BECC_PARAMETER(uint64_t, work_set_up, 150, 1, 1e4,
    "work of an operand, literal or node of a search that is built")
BECC_PARAMETER(uint64_t, work_jump, 6, 1, 1e4,
    "work of a constraint that feasibility jump evaluates")
BECC_PARAMETER(uint64_t, work_simplex, 3, 1, 1e4,
    "two steps of the simplex")
BECC_PARAMETER(uint64_t, work_trie_read, 3, 1, 1e4,
    "work of a trie node that the walk reads")
BECC_PARAMETER(uint64_t, work_split, 8, 1, 1e4,
    "work of a link that the counter reads while splitting")
BECC_PARAMETER(uint64_t, work_per_poll, 65536, 1, 1e9,
    "work between two checks of the time limit and of interruptions")

// The scheduler. A share is a multiple of the current time slice.
BECC_PARAMETER(double, scheduler_reward, 2, 1, 100,
    "factor on the share of a worker whose slice has paid")
BECC_PARAMETER(double, scheduler_decay, 0.7, 0, 1,
    "factor on the share of one whose slice has not")

// Propagation
BECC_PARAMETER(uint32_t, table_queue_window, 16, 1, 1e6,
    "waiting factors of which the smallest goes first")
BECC_PARAMETER(size_t, fan_max_lookup_tables, 2048, 0, 1e6,
    "lookup tables for the unions of tiny factors, 2 KiB each")
BECC_PARAMETER(uint32_t, redundant_free_runs, 16, 0, 1e6,
    "fruitless runs before a redundant primitive starts to skip turns")
BECC_PARAMETER(uint32_t, redundant_max_skips, 500, 0, 1e6,
    "fruitless runs that count towards its skipped turns")
BECC_PARAMETER(uint32_t, slow_convergence_steps, 200, 1, 1e6,
    "changes of one bound in one propagation after which small ones are left to search")
BECC_PARAMETER(int64_t, slow_convergence_divisor, 16, 1, 1e6,
    "a change is small if it is less than the width divided by this")
BECC_PARAMETER(uint32_t, cycle_min_steps, 4, 2, 1e9,
    "changes of one bound in one propagation after which a cycle of pushes is sought")
BECC_PARAMETER(uint32_t, cycle_length_per_step, 64, 1, 1e3,
    "pushes that this search follows, per such change")
BECC_PARAMETER(uint32_t, cycle_max_passes, 6, 1, 1e3,
    "passes of Bellman-Ford over those pushes")
BECC_PARAMETER(size_t, incremental_min_items, 24, 2, 1e9,
    "items from which maximum and element read only those that changed")

// Conflict analysis and clause deletion
BECC_PARAMETER(uint64_t, minimize_effort, 3, 0, 1e6,
    "cost of minimizing a clause, as a multiple of the cost of its analysis")
BECC_PARAMETER(uint64_t, minimize_base_effort, 200, 0, 1e9,
    "steps that minimizing may always take")
BECC_PARAMETER(uint32_t, minimize_depth, 60, 0, 1e3,
    "depth of its recursion")
BECC_PARAMETER(uint64_t, analysis_max_factor_words, 10'000, 0, 1e18,
    "words of factor values that one analysis may explain; past that, it learns the decisions")
BECC_PARAMETER(uint32_t, analysis_large_table, 1000, 0, 4e9,
    "rows from which a table is explained by all the changes of its variables, and not by its rows")
BECC_PARAMETER(size_t, deletion_first_limit, 3000, 1, 1e9,
    "clauses of the last tier at which half of them are first deleted")
BECC_PARAMETER(size_t, deletion_limit_growth, 100, 1, 1e9,
    "clauses by which that limit grows at each deletion")
BECC_PARAMETER(size_t, deletion_propositional_scale, 3, 1, 1e3,
    "factor on those two, in a problem on Booleans alone")
BECC_PARAMETER(size_t, deletion_max_clauses, 20'000, 1, 1e9,
    "clauses at which it stops growing")
BECC_PARAMETER(size_t, deletion_max_protected, 80'000, 0, 1e9,
    "clauses of the first two tiers above which they are deleted like the rest")
BECC_PARAMETER(size_t, deletion_max_literals, 1'000'000, 1, 1e9,
    "learned literals that also start a deletion")
BECC_PARAMETER(uint32_t, deletion_glue_lbd, 2, 0, 1e3,
    "LBD up to which a clause is kept for good, and outlasts a pause in learning")
BECC_PARAMETER(uint32_t, deletion_tier2_lbd, 6, 0, 1e3,
    "LBD up to which a clause stays for as long as it is used")
BECC_PARAMETER(uint32_t, deletion_tier2_rounds, 2, 1, 1e3,
    "deletions that such a clause outlasts unused")
BECC_PARAMETER(size_t, sharing_max_literals, 6, 0, 1e6,
    "literals up to which threads share a clause")
BECC_PARAMETER(uint32_t, sharing_max_lbd, 2, 0, 1e3,
    "LBD up to which they share longer clauses too")
BECC_PARAMETER(size_t, sharing_max_glue_literals, 30, 0, 1e6,
    "literals of those")
BECC_PARAMETER(size_t, sharing_max_clauses, 20'000, 1, 1e9,
    "shared clauses that are kept; a thread further behind misses some")

// --learning=auto, where it may pause
BECC_PARAMETER(double, learning_window, 200, 1, 1e9,
    "conflicts after which learning is judged")
BECC_PARAMETER(double, learning_window_causes, 1e5, 1, 1e15,
    "causes met by analysis after which it is judged sooner")
BECC_PARAMETER(double, learning_margin, 0.5, 0, 1e3,
    "decisions that a clause must ignore to pay for its upkeep")
BECC_PARAMETER(double, learning_memory, 0.75, 0, 1,
    "weight of the earlier windows")
BECC_PARAMETER(double, learning_pause, 10, 0, 1e6,
    "length of a pause, as a multiple of the trial before it")
BECC_PARAMETER(double, learning_trial_growth, 1.5, 1, 100,
    "growth of the trials after each pause")

// Restarts
BECC_PARAMETER(double, restart_luby_unit, 100, 1, 1e12,
    "failures per unit of the Luby sequence under --restarts=auto, while learning")
BECC_PARAMETER(double, restart_luby_unit_tables, 400, 1, 1e12,
    "the same on a file without primitives")
BECC_PARAMETER(double, restart_lbd_fast_window, 32, 1, 1e9,
    "clauses in the recent mean of the LBD")
BECC_PARAMETER(double, restart_lbd_slow_window, 4096, 1, 1e9,
    "clauses in its usual mean")
BECC_PARAMETER(double, restart_lbd_margin, 1.1, 0, 100,
    "ratio of the two at which the focused strategy restarts")
BECC_PARAMETER(uint64_t, restart_lbd_min_fails, 5, 1, 1e9,
    "failures between two such restarts")
BECC_PARAMETER(double, restart_plain_luby_unit, 100, 1, 1e12,
    "the same under --restarts=luby")
BECC_PARAMETER(double, restart_geometric_first, 10, 1, 1e12,
    "failures in the first run of geometric restarts")
BECC_PARAMETER(double, restart_geometric_growth, 1.3, 1.01, 100,
    "their growth under --restarts=auto, without learning")
BECC_PARAMETER(double, restart_plain_geometric_growth, 1.1, 1.01, 100,
    "their growth under --restarts=geometric")
BECC_PARAMETER(size_t, restart_shallow_depth, 30, 0, 1e9,
    "levels up to which a branch on tables makes the next run longer")
BECC_PARAMETER(double, restart_shallow_stretch, 2, 0, 1e3,
    "by how many times the failures so far")
BECC_PARAMETER(size_t, restart_max_nogood_literals, 500'000, 1, 1e9,
    "literals in the nogoods of one restart")

// Branching
BECC_PARAMETER(double, vsids_decay, 0.95, 0.5, 1,
    "factor by which VSIDS activities decay at each conflict")
BECC_PARAMETER(size_t, propositional_clauses_per_primitive, 50, 0, 1e6,
    "a problem on Booleans searches as a SAT solver would if it has this many clauses for each primitive")
BECC_PARAMETER(double, vsids_decay_propositional, 0.92, 0.5, 1,
    "the same in a problem on Booleans alone")
BECC_PARAMETER(double, vsids_decay_tables, 0.97, 0.5, 1,
    "the same on a file without primitives")
BECC_PARAMETER(double, vsids_first_increment, 32, 0, 1e9,
    "weight of the first conflict against a variable's degree")
BECC_PARAMETER(double, activity_decay, 0.999, 0.5, 1,
    "factor by which activities decay at each node, under --var-order=activity")
BECC_PARAMETER(double, value_noise, 0.25, 0, 1e3,
    "noise on the logarithm of a value's supports, with a seed other than 0")
BECC_PARAMETER(double, value_order_growth, 0.56, 0, 100,
    "growth per round of the turns of the smallest and the most supported value")
BECC_PARAMETER(double, strategy_first_slice, 2.4e6, 1, 1e15,
    "work in the first time slice of the branching strategies")
BECC_PARAMETER(double, strategy_growth, 0.5, 0.01, 100,
    "its growth per round")
BECC_PARAMETER(double, share_annotations, 3, 0.001, 1e3,
    "share of the search annotations, twice a round")
BECC_PARAMETER(double, share_vsids_saved, 3, 0.001, 1e3,
    "share of VSIDS over domain size, with saved phases")
BECC_PARAMETER(double, share_declaration, 0.5, 0.001, 1e3,
    "share of the order of declaration, with the smallest value")
BECC_PARAMETER(double, share_vsids_random, 1.5, 0.001, 1e3,
    "share of VSIDS over domain size, with random values")
BECC_PARAMETER(double, share_plain_vsids, 3, 0.001, 1e3,
    "share of VSIDS alone, with saved phases")
BECC_PARAMETER(double, share_stable, 0.2, 0.001, 1e3,
    "share of VSIDS without focused restarts, against 1 with them, where all variables are Boolean")
BECC_PARAMETER(double, share_wdeg, 0.5, 0.001, 1e3,
    "share of dom/wdeg, with the smallest value")
BECC_PARAMETER(double, share_vsids_largest, 1, 0.001, 1e3,
    "share of VSIDS over domain size, with the largest value")
BECC_PARAMETER(double, share_earliest, 0.5, 0.001, 1e3,
    "share of the least lower bound, with the smallest value")

// Optimisation
BECC_PARAMETER(double, optimize_first_slice, 8e6, 1, 1e15,
    "work in the first time slice; branch and bound has the share 1")
BECC_PARAMETER(double, optimize_growth, 0.05, 0.001, 100,
    "its growth per round")
BECC_PARAMETER(uint64_t, start_fails, 1000, 1, 1e12,
    "failures of the search from a starting solution")
BECC_PARAMETER(uint64_t, probes_per_slice, 8, 1, 1e6,
    "objective probes from above that must fit one time slice")
BECC_PARAMETER(int64_t, probing_retreat_above, 8, 2, 1e6,
    "divisor of the step from above after a probe that finds nothing")
BECC_PARAMETER(int64_t, probing_retreat_below, 4, 2, 1e6,
    "divisor of the step from below after a probe that refutes nothing")
BECC_PARAMETER(double, probing_min_share, 0.1, 0, 1e3,
    "least share of objective probing from below")
BECC_PARAMETER(double, probing_max_share, 0.5, 0, 1e3,
    "its greatest share")
BECC_PARAMETER(uint64_t, lns_fails, 40, 2, 1e12,
    "failures that large neighbourhood search (LNS) allows each neighbourhood")
BECC_PARAMETER(double, lns_share, 3, 0, 1e3,
    "first share of LNS")
BECC_PARAMETER(double, lns_min_share, 0.25, 0, 1e3,
    "its least share")
BECC_PARAMETER(double, lns_max_share, 8, 0, 1e3,
    "its greatest share")
BECC_PARAMETER(double, lns_first_size, 0.15, 0.001, 0.95,
    "share of the variables that a neighbourhood frees at first")
BECC_PARAMETER(double, lns_max_size, 0.95, 0.001, 0.999,
    "the most that it may free")
BECC_PARAMETER(double, lns_min_size_step, 0.08, 0, 10,
    "least relative change of that share after each neighbourhood")
BECC_PARAMETER(double, lns_memory, 0.995, 0, 1,
    "factor by which the wins and work of each kind of neighbourhood decay")
BECC_PARAMETER(size_t, lns_trials_per_variable, 20, 1, 1e4,
    "random steps per variable while growing a connected neighbourhood")
BECC_PARAMETER(size_t, lns_route_stretches, 4, 1, 1e3,
    "stretches of a route that a neighbourhood may free")
BECC_PARAMETER(uint64_t, core_fails, 100, 1, 1e12,
    "failures after which core-guided search moves on to lighter terms or new sums")
BECC_PARAMETER(double, core_share, 1, 0, 1e3,
    "first share of core-guided search")
BECC_PARAMETER(double, core_min_share, 0.1, 0, 1e3,
    "its least share")
BECC_PARAMETER(double, core_max_share, 2, 0, 1e3,
    "its greatest share")
BECC_PARAMETER(int64_t, core_gain_divisor, 8, 1, 1e9,
    "it earns more time if it closes the gap divided by this")
BECC_PARAMETER(size_t, core_max_expansions, 2000, 0, 1e6,
    "sums through which the objective is expanded into terms")
BECC_PARAMETER(size_t, core_expansion_effort, 30'000'000, 0, 1e12,
    "terms that this may read")
BECC_PARAMETER(size_t, jump_max_values, 64, 1, 1e6,
    "values of a variable that feasibility jump tries")
BECC_PARAMETER(double, jump_share, 1, 0, 1e3,
    "share of feasibility jump, while there is no solution")
BECC_PARAMETER(double, jump_min_share, 0.1, 0, 1e3,
    "the share to which it sinks")
BECC_PARAMETER(double, jump_satisfy_share, 0.1, 0, 1e3,
    "its first share beside the search for one solution")
BECC_PARAMETER(double, jump_satisfy_min_share, 0.02, 0, 1e3,
    "the share to which that sinks")
BECC_PARAMETER(uint64_t, jump_satisfy_delay, 20, 0, 1e6,
    "set-ups of a search whose work passes before it joins in")
BECC_PARAMETER(size_t, jump_turning_points, 12, 0, 1e6,
    "constraints that propose a value for a bounds variable")
BECC_PARAMETER(size_t, jump_max_variables, 16, 1, 1e6,
    "variables of a violated constraint that it tries")
BECC_PARAMETER(uint64_t, jump_hint_fails, 100, 1, 1e12,
    "failures of the search from its result")
BECC_PARAMETER(uint64_t, unbounded_first_fails, 20'000, 1, 1e12,
    "failures of the first search near 0, for variables without a lower bound")
BECC_PARAMETER(uint64_t, unbounded_growth, 10, 2, 1e3,
    "growth of those searches while they find solutions")

// The linear relaxation
BECC_PARAMETER(size_t, relaxation_max_terms, 400'000, 0, 1e9,
    "terms of all rows, past which no more constraints are linearized")
BECC_PARAMETER(uint32_t, relaxation_max_values, 256, 2, 1e5,
    "values up to which a variable may get a column for each")
BECC_PARAMETER(uint32_t, relaxation_max_compared_values, 16, 0, 1e5,
    "values up to which an equality or a disequality gets a row for each")
BECC_PARAMETER(uint32_t, relaxation_max_tuples, 2000, 0, 1e7,
    "the same for the tuples of a factor")
BECC_PARAMETER(size_t, relaxation_rows_per_round, 200, 1, 1e9,
    "violated rows that join the simplex at once, besides half as many as it has")
BECC_PARAMETER(uint32_t, relaxation_max_age, 30, 0, 1e9,
    "solves for which a row may be of no use before it leaves the simplex")
BECC_PARAMETER(uint32_t, relaxation_max_rest, 10'000, 0, 1e8,
    "searches for violated rows that one sits out at most, if it has never been of use")
BECC_PARAMETER(uint64_t, relaxation_node_work, 50'000, 1, 1e12,
    "work of one solve during search, per row")
BECC_PARAMETER(double, relaxation_scanning_share, 0.2, 0, 1,
    "share of its work that may go into looking for violated rows")
BECC_PARAMETER(size_t, simplex_max_updates, 60, 1, 1e4,
    "pivots after which the basis is factorized anew")
BECC_PARAMETER(double, simplex_perturbation, 5e-6, 0, 1,
    "cost that each column gets, so that few reduced costs tie")
BECC_PARAMETER(size_t, cuts_per_round, 100, 1, 1e6,
    "cuts that join the simplex at once")
BECC_PARAMETER(double, cuts_min_efficacy, 1e-3, 1e-9, 10,
    "distance by which a cut must cut off the solution")
BECC_PARAMETER(double, cuts_max_cosine, 0.9, 0, 1,
    "how nearly parallel two cuts of a round may be")
BECC_PARAMETER(double, cuts_max_norm, 1e8, 1, 1e18,
    "Euclidean norm of the coefficients of a cut")
BECC_PARAMETER(size_t, cuts_max_terms, 300, 1, 1e9,
    "terms of a rounded cut, besides a tenth of all columns")
BECC_PARAMETER(int64_t, cuts_max_scale, 600, 2, 1e6,
    "what a rounded cut is multiplied by, at most")
BECC_PARAMETER(size_t, cuts_max_aggregated, 3, 1, 100,
    "rows that are added up for mixed-integer rounding")
BECC_PARAMETER(size_t, cuts_max_tasks, 200, 0, 1e4,
    "tasks up to which a resource gets cuts")
BECC_PARAMETER(uint64_t, cuts_family_work, 10'000'000, 0, 1e12,
    "work of one search for clique cuts, or for zero-half cuts")
BECC_PARAMETER(uint32_t, cuts_max_age, 10, 0, 1e9,
    "solves for which a cut may be of no use before it leaves the simplex")
BECC_PARAMETER(uint32_t, cuts_max_idle, 200, 0, 1e9,
    "searches for violated rows that may then pass it over before it is forgotten")
BECC_PARAMETER(double, cuts_min_gain, 0.02, 0, 1,
    "share of the gap that a round of cuts at the root should gain")
BECC_PARAMETER(uint32_t, cuts_max_idle_rounds, 2, 0, 1e3,
    "rounds in a row that may gain less")
BECC_PARAMETER(double, cuts_min_total_gain, 0.5, 0, 1,
    "share of the gap that all rounds must gain, or else the cuts are dropped")
BECC_PARAMETER(double, cuts_terms_per_term, 0.3, 0, 1e3,
    "terms of cuts in the simplex, for each term of its other rows")
BECC_PARAMETER(double, cuts_free_terms, 500, 0, 1e9,
    "terms of cuts besides")
BECC_PARAMETER(double, cuts_share, 0.1, 0, 1,
    "share of the relaxation's work that may go into cuts during search")
BECC_PARAMETER(double, pseudo_cost_prior, 0.5, 1e-3, 1e3,
    "how many observations the mean of all columns counts as in a column's pseudo-cost")
BECC_PARAMETER(double, pseudo_cost_wide_factor, 0.1, 1e-9, 1e3,
    "factor on the score of a column that is not binary")
BECC_PARAMETER(double, pseudo_cost_up_from, 0.3, 0, 1,
    "value from which a binary column is first tried at 1")
BECC_PARAMETER(uint64_t, lp_delay, 10, 0, 1e6,
    "set-ups of a search whose work passes before the search with the relaxation starts")
BECC_PARAMETER(double, lp_share, 0.5, 0, 1e3,
    "its share at first, and after a better solution or bound")
BECC_PARAMETER(double, lp_bonus_decay, 0.7, 0, 1,
    "factor on that share after each turn without one")
BECC_PARAMETER(double, lp_min_share, 0.03, 0, 1e3,
    "its least share")
BECC_PARAMETER(double, lp_max_share, 8, 0, 1e3,
    "its share if the relaxation closes the whole gap at the root; 0 switches it off")
BECC_PARAMETER(double, lp_share_steepness, 16, 0, 1e3,
    "power of the closed share of the gap by which that share is scaled")
BECC_PARAMETER(double, lp_conflict_share, 3, 0, 1e3,
    "its share if the relaxation finds all of its conflicts")
BECC_PARAMETER(double, lp_first_conflicts, 3, 1, 1e6,
    "conflicts of other propagators that this share assumes at first")
BECC_PARAMETER(double, lp_satisfy_share, 0.1, 0, 1e3,
    "its first share beside the search for one solution")
BECC_PARAMETER(double, lp_satisfy_max_share, 0.5, 0, 1e3,
    "its greatest share there")

// Dispatching: a first schedule
BECC_PARAMETER(uint64_t, dispatch_fails, 100, 1, 1e12,
    "failures of the search that completes the schedule")
BECC_PARAMETER(uint64_t, dispatch_effort, 20, 1, 1e6,
    "its work, as a multiple of that of building a search")
BECC_PARAMETER(uint64_t, dispatch_delay, 2'000'000, 1, 1e15,
    "work that search for one solution does first, beyond that of building a search")
BECC_PARAMETER(size_t, dispatch_parallel_max_tasks, 300, 0, 1e9,
    "tasks of a resource up to which the parallel scheme is used; it takes quadratic time")

// Threads and parts
BECC_PARAMETER(size_t, parts_per_thread, 64, 1, 1e4,
    "parts of an enumeration for each thread, so that uneven ones even out")
BECC_PARAMETER(size_t, split_steps_per_part, 8, 1, 1e4,
    "cuts that a split may try for each part that is wanted")
BECC_PARAMETER(uint64_t, divide_check_fails, 500, 1, 1e12,
    "failures between checks of whether racing threads should divide the tree")
BECC_PARAMETER(double, divide_progress, 0.002, 0, 1,
    "share of the tree that must be refuted for that")
BECC_PARAMETER(uint64_t, walk_parts, 2048, 1, 1e9,
    "parts of a walk that threads take in turn")

// Counting and valid domains
BECC_PARAMETER(double, count_slice, 5e5, 1, 1e15,
    "work in a time slice of enumeration and the counter")
BECC_PARAMETER(uint64_t, count_few_solutions, 32, 0, 1e12,
    "solutions that enumeration finds before the counter starts")
BECC_PARAMETER(uint64_t, count_base_work, 150'000, 1, 1e15,
    "work that it then does first, beyond that of building a counter")
BECC_PARAMETER(uint64_t, count_margin, 2, 0, 1e6,
    "how many times faster the counter must account for solutions to lead")
BECC_PARAMETER(double, count_max_share, 64, 1, 1e4,
    "the most that either may have over the other")
BECC_PARAMETER(double, count_promising_share, 8, 0, 1e4,
    "the counter's share if it would lead once its open components have solutions")
BECC_PARAMETER(uint64_t, count_free_solution_work, 400, 0, 1e6,
    "work per solution below which the two have equal shares")
BECC_PARAMETER(uint64_t, cheapest_tracing_work, 4'000'000'000, 0, 1e18,
    "work on a decision graph, after which the cheapest solution is sought by search")
BECC_PARAMETER(uint64_t, decomposition_effort, 400, 0, 1e9,
    "steps of the tree decomposition for each variable in each constraint")
BECC_PARAMETER(size_t, decomposition_max_clique, 32, 2, 1e6,
    "variables above which a constraint enters it as a vertex, and not a clique")
BECC_PARAMETER(uint64_t, unseen_values_fails, 50, 0, 1e12,
    "failures for which a search for valid values decides the unseen ones first")
BECC_PARAMETER(int64_t, slide_min_width, 16, 0, 1e18,
    "width from which a bounds variable is freed in each solution, to show many values")
BECC_PARAMETER(size_t, valid_range_queries, 2000, 0, 1e12,
    "searches for the gaps in a domain that is too wide to list")

// The checks of a checked build
BECC_PARAMETER(uint64_t, check_interval, 1, 1, 1e18,
    "propagations of which one has its explanations and invariants checked")
BECC_PARAMETER(uint64_t, check_effort, 300, 0, 1e12,
    "nodes of the search for a counterexample to an explanation")
