#include <algorithm>

#include "runtime/file/image.hpp"

namespace becc::rt {
namespace {

bool within(uint64_t first, uint64_t count, uint64_t size) { return first <= size && count <= size - first; }

template <class Range>
bool strictly_ascends(const Range& range) {
  return std::adjacent_find(range.begin(), range.end(), std::greater_equal<>()) == range.end();
}

/// Names are also handed out as C strings.
void validate_name(const Image& image, format::Range range) {
  require(range.count > 0 && within(range.first, range.count, image.text.size()), "names inside TEXT");
  require(image.string(range).find('\0') == std::string_view::npos, "names without a zero byte");
}

void validate_nodes(const Image& image) {
  const format::Meta& meta = image.meta;
  require(static_cast<size_t>(meta.encoding) < format::kEncodingNames.size() && meta.refuted <= 1,
          "a known encoding");
  require(within(meta.originals, meta.auxiliaries, image.node_sizes.size()), "a size for each node");
  require(meta.refuted == 0 || image.node_sizes.empty(), "no nodes in a refuted file");
  // A large node has a bit per value in some matrix. The state's words are numbered in 32 bits.
  const uint64_t largest = std::clamp<uint64_t>(8 * image.bytes.size(), 1 << 24, INT32_MAX);
  uint64_t words = 0;
  for (const uint32_t size : image.node_sizes) {
    require(size > 0 && size <= largest, "node sizes in range");
    words += 1 + words_for(size);
  }
  require(words <= INT32_MAX && image.edges.size() <= INT32_MAX / 2 && image.variables.size() <= INT32_MAX,
          "counts that fit 31 bits");
}

bool is_lower_bound(const Image& image, Node node) { return image.is_bound(node) && node % 2 == 0; }

void validate_bounds_variables(const Image& image) {
  if (image.bounds_variables.empty()) return;
  require(2 * image.bounds_variables.size() <= image.meta.auxiliaries && image.first_bound() % 2 == 0,
          "an aligned pair of nodes for each range");
  require(image.bounds_variables[0].low == format::kEpochVariable.low &&
              image.bounds_variables[0].high == format::kEpochVariable.high,
          "the spare range first");
  for (const auto [low, high] : image.bounds_variables)
    require(format::is_moderate(low, high), "moderate ranges");
  for (Node node = image.first_bound(); node < image.variable_nodes(); ++node)
    require(image.node_sizes[node] == 1, "bounds of size 1");
}

bool is_constraining_node(const Image& image, Node node) {
  return node < image.variable_nodes() && (!image.is_bound(node) || node >= image.first_bound() + 2);
}

void validate_views(const Image& image) {
  using Kind = format::View::Kind;
  require(image.views.size() <= INT32_MAX / 2, "counts that fit 31 bits");
  for (const auto [kind, node, argument] : image.views) {
    require(kind <= Kind::kTest && is_constraining_node(image, node) &&
                (kind == Kind::kBounds ? is_lower_bound(image, node) : !image.is_bound(node)),
            "views of known nodes");
    if (kind == Kind::kBounds) {
      const auto [low, high] = image.declared_bounds(node);
      require(format::is_moderate(Int128{low} + argument, Int128{high} + argument) &&
                  format::is_moderate(argument, argument),
              "moderate offsets");
    } else if (kind == Kind::kMapped) {
      require(within(static_cast<uint64_t>(argument), image.node_sizes[node], image.values.size()),
              "mapped values inside VALS");
    } else {
      require(static_cast<uint64_t>(argument) < image.node_sizes[node] && image.node_sizes[node] > 1,
              "tests of possible values");
    }
  }
}

void validate_primitive_records(const Image& image) {
  require(!image.has_only_tables() ||
              (image.primitives.empty() && image.bounds_variables.empty() && image.clause_count() == 0),
          "a first view");
  require(image.primitives.size() <= std::min<size_t>(image.constraint_count(), INT32_MAX / 2),
          "a scope for each primitive");
  for (const uint32_t operand : image.operands)
    require(operand / 2 < image.views.size(), "operands inside VIEW");
  uint64_t operands = 0;
  uint64_t parameters = 0;
  for (const format::Primitive& record : image.primitives) {
    require(record.operands.first == operands && (operands += record.operands.count) <= image.operands.size(),
            "operands in order inside OPND");
    require(within(record.parameters.first, record.parameters.count, image.values.size()) &&
                (parameters += record.parameters.count) <= image.values.size(),
            "parameters inside VALS");
    require(record.condition / 2 < image.views.size() &&
                format::is_moderate(record.condition_bound, record.condition_bound),
            "conditions on known views");
  }
}

bool are_starts(std::span<const uint32_t> starts, size_t items) {
  return !starts.empty() && starts.front() == 0 && starts.back() == items && std::ranges::is_sorted(starts);
}

void validate_clauses(const Image& image) {
  require(image.clause_starts.empty() ? image.literals.empty()
                                      : are_starts(image.clause_starts, image.literals.size()),
          "ascending clause starts");
  for (const auto [node, word, values] : image.literals) {
    require(is_constraining_node(image, node) && word < words_for(image.node_sizes[node]),
            "literals of known nodes");
    const auto bound = static_cast<int64_t>(values);
    require(!image.is_bound(node) || format::is_moderate(bound, bound), "moderate bounds in literals");
  }
}

void validate_declaration(const Image& image, const format::Variable& variable) {
  require(variable.declared.count > 0 &&
              within(variable.declared.first, variable.declared.count, image.intervals.size()),
          "declared domains inside IVAL");
  const auto domain = image.declared(variable);
  for (size_t index = 0; index < domain.size(); ++index) {
    require(
        domain[index].low <= domain[index].high && (index == 0 || domain[index - 1].high < domain[index].low),
        "ascending intervals");
  }
  require((variable.flags & format::Variable::kSymbolic) == 0 ||
              (domain.front().low >= format::kFirstSymbol &&
               domain.back().high - format::kFirstSymbol < std::ssize(image.symbols)),
          "symbolic values inside SYMB");
}

void validate_variables(const Image& image) {
  for (const format::Range symbol : image.symbols) validate_name(image, symbol);
  Node next_node = 0;
  Node next_range = image.first_bound();
  for (const format::Variable& variable : image.variables) {
    validate_name(image, variable.name);
    validate_declaration(image, variable);
    require(variable.flags <= (format::Variable::kConstrained | format::Variable::kSymbolic) ||
                variable.flags == (format::Variable::kConstrained | format::Variable::kBoundsVariable),
            "known variable flags");
    if ((variable.flags & format::Variable::kBoundsVariable) != 0) {
      require(is_lower_bound(image, variable.node) && variable.node == (next_range += 2),
              "a range for each ranged variable, in order");
      continue;
    }
    const bool has_node = (variable.flags & format::Variable::kConstrained) != 0 && image.meta.refuted == 0;
    require(has_node ? variable.node == next_node++ && variable.node < image.meta.originals
                     : variable.node == kNone,
            "a node for each constrained variable, in order");
    if (!has_node) continue;
    require(within(variable.first_value, image.node_sizes[variable.node], image.values.size()),
            "values inside VALS");
    const auto values = image.values_of(variable);
    require(strictly_ascends(values), "ascending values");
    require(std::ranges::all_of(values, [&](int64_t value) { return image.declares(variable, value); }),
            "declared values");
  }
  require(next_node == image.meta.originals, "a variable for each original node");
}

void validate_objective(const Image& image) {
  require(image.objectives.size() <= 1, "one objective at most");
  for (const auto [maximizes, node, first_value] : image.objectives) {
    require(maximizes <= 1 && (image.meta.refuted != 0 ? node == kNone : is_constraining_node(image, node)),
            "an objective on a known node");
    if (node == kNone || is_lower_bound(image, node)) continue;
    require(!image.is_bound(node) && within(first_value, image.node_sizes[node], image.values.size()) &&
                strictly_ascends(image.values.subspan(first_value, image.node_sizes[node])),
            "ascending costs inside VALS");
  }
}

void validate_arrays(const Image& image) {
  uint64_t all_cells = 0;
  uint64_t all_dimensions = 0;
  for (const auto [name, dimensions] : image.arrays) {
    validate_name(image, name);
    all_dimensions += dimensions.count;
    require(dimensions.count > 0 && within(dimensions.first, dimensions.count, image.dimensions.size()) &&
                all_dimensions <= image.dimensions.size(),
            "dimensions inside DIMS");
    uint64_t cells = 1;
    for (const uint32_t size : image.dimensions.subspan(dimensions.first, dimensions.count))
      cells = std::min(cells * size, format::kMaxCells + 1);
    require(cells > 0 && (all_cells += cells) <= format::kMaxCells, "array sizes in range");
  }
}

void validate_dense(const Image& image, const format::Matrix& matrix) {
  const uint32_t stride = words_for(matrix.columns);
  require(matrix.pairs == 0 && (stride == 1 || matrix.offset % kBlockWords == 0) &&
              within(matrix.offset, uint64_t{matrix.rows} * stride, image.words.size()),
          "aligned dense matrices inside WORD");
  for (uint32_t row = 0; row < matrix.rows; ++row) {
    for (uint32_t word = matrix.columns / kWordBits; word < stride; ++word) {
      require((image.dense_row(matrix, row)[word] & ~full_word(matrix.columns, word)) == 0,
              "zero padding in each row");
    }
  }
}

void validate_sparse(const Image& image, const format::Matrix& matrix) {
  require(matrix.rows > kWordBits &&
              within(matrix.offset, uint64_t{matrix.rows} + 1 + matrix.pairs, image.lists.size()),
          "sparse matrices inside LIST");
  const Lists rows = image.sparse_rows(matrix);
  require(rows.starts[0] == 0 && rows.starts[matrix.rows] == matrix.pairs &&
              std::is_sorted(rows.starts, rows.starts + matrix.rows + 1),
          "ascending row starts");
  for (uint32_t row = 0; row < matrix.rows; ++row) {
    require(strictly_ascends(rows[row]) && (rows[row].empty() || rows[row].back() < matrix.columns),
            "ascending columns");
  }
}

void validate_constraints(const Image& image) {
  require(are_starts(image.scope_starts, image.scope_nodes.size()), "ascending scope starts");
  for (const Node node : image.scope_nodes) require(node < image.variable_nodes(), "variables in scopes");

  std::vector<bool> used(image.matrices.size());
  for (const format::Edge& edge : image.edges) {
    require(edge.row_node < image.node_count() && edge.column_node < image.node_count() &&
                edge.row_node != edge.column_node && !image.is_bound(edge.row_node) &&
                !image.is_bound(edge.column_node),
            "edges between two nodes");
    require(edge.constraint == kNone || edge.constraint < image.constraint_count(),
            "edges of known constraints");
    require(edge.matrix < image.matrices.size() &&
                image.matrices[edge.matrix].rows == image.node_sizes[edge.row_node] &&
                image.matrices[edge.matrix].columns == image.node_sizes[edge.column_node],
            "a matrix that fits each edge");
    const bool links_factors = std::min(edge.row_node, edge.column_node) >= image.variable_nodes();
    require(!links_factors || image.meta.encoding != format::Encoding::kTable, "no edge between two tables");
    used[edge.matrix] = true;
  }
  require(std::find(used.begin(), used.end(), false) == used.end(), "an edge for each matrix");
  // The loader transposes each sparse matrix, at a cost that follows its columns and pairs.
  constexpr uint64_t kAlwaysAffordable = 1 << 24;
  uint64_t transposed = 0;
  for (const format::Matrix& matrix : image.matrices) {
    transposed += matrix.layout == format::Layout::kSparse ? uint64_t{matrix.columns} + matrix.pairs : 0;
    require(transposed <= kAlwaysAffordable + 16 * image.bytes.size(),
            "sparse matrices in proportion to the file");
    require(matrix.rows <= matrix.columns && matrix.layout <= format::Layout::kSparse, "known matrix shapes");
    (matrix.layout == format::Layout::kDense ? validate_dense : validate_sparse)(image, matrix);
  }
}

}  // namespace

void validate(const Image& image) {
  validate_nodes(image);
  validate_bounds_variables(image);
  validate_variables(image);
  validate_objective(image);
  validate_arrays(image);
  validate_constraints(image);
  validate_views(image);
  validate_primitive_records(image);
  validate_clauses(image);
  require(image.origins.empty() || image.origins.size() == image.clause_count() + image.constraint_count(),
          "an origin for each clause and constraint");
  for (const format::SourceRule& rule : image.rules)
    require(within(rule.file.first, rule.file.count, image.text.size()), "names inside TEXT");
}

}  // namespace becc::rt
