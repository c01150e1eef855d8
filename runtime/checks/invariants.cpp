#include "runtime/checks/invariants.hpp"

#include <algorithm>
#include <map>

#include "runtime/checks/checks.hpp"
#include "runtime/checks/definitions.hpp"
#include "runtime/checks/descriptions.hpp"

namespace becc::rt {
namespace {

void check_domains(const Model& model, const Domains& domains) {
  for (Node node = 0; node < model.image().node_count(); ++node) {
    uint32_t in_words = 0;
    uint32_t by_summary = 0;
    if (!domains.is_bound(node)) {
      for (const Word word : std::span(domains.words(node), domains.word_count(node)))
        in_words += count(word);
      domains.for_each_word(node, [&](uint32_t /*index*/, Word word) { by_summary += count(word); });
    }
    if (domains.is_bound(node) ? domains.lower(node) > domains.upper(node)
                               : in_words == 0 || in_words != domains.size(node) || by_summary != in_words)
      throw CheckFailure("the domain of " + describe_node(model, node) + " is empty, or its size is wrong");
  }
}

int64_t least_value(const Domains& domains, const ViewDefinition& source, ViewId view) {
  if (source.kind == format::View::Kind::kBounds) return domains.lower(source.node) + source.argument;
  if (source.kind == format::View::Kind::kTest) {
    const bool is_possible = domains.contains(source.node, static_cast<uint32_t>(source.argument));
    if (view % 2 == 1) return is_possible ? -1 : 0;
    return is_possible && domains.size(source.node) == 1 ? 1 : 0;
  }
  int64_t least = INT64_MAX;
  domains.for_each_value(source.node,
                         [&](uint32_t index) { least = std::min(least, source.map->values[index]); });
  return least;
}

void check_views(const Model& model, const Domains& domains, const Bounds& bounds) {
  for (ViewId view = 0; view < model.views.view_count(); ++view) {
    if (bounds.lower(view) != least_value(domains, model.views[view], view))
      throw CheckFailure("a view of " + describe_node(model, model.views[view].node) + " has a wrong bound");
  }
}

void check_primitives(const Model& model, const Bounds& bounds) {
  using enum format::Primitive::Kind;
  std::vector<format::Interval> operands;
  for (uint32_t number = 0; number < model.image().primitives.size(); ++number) {
    const format::Primitive& primitive = model.image().primitives[number];
    const bool is_redundant =
        std::ranges::count(std::array{kMatching, kReachability, kEnergy, kEdgeFinding, kCostNetwork},
                           primitive.kind) > 0;
    if (is_redundant || bounds.lower(primitive.condition) < primitive.condition_bound) continue;
    operands.clear();
    for (const ViewId view : model.image().operands_of(primitive))
      operands.push_back({bounds.lower(view), bounds.upper(view)});
    const bool is_fixed =
        std::ranges::all_of(operands, [](format::Interval each) { return each.low == each.high; });
    // A sum keeps its slack, so it must notice even before it is fixed.
    if ((is_fixed || primitive.kind == kLinearLessEqual) &&
        !may_hold(primitive.kind, operands, model.image().parameters_of(primitive)))
      throw CheckFailure("propagation has missed the violation of " +
                         describe_reason(model, kByPrimitive + number));
  }
}

/// Whether two of its nodes can still satisfy it, or one surely does.
bool is_at_rest(const Domains& domains, std::span<const format::LiteralRecord> clause) {
  std::map<Node, uint32_t> allowed;
  for (const auto [node, word, values] : clause) {
    if (!domains.is_bound(node)) {
      if (const Word alive = domains.words(node)[word] & values; alive != 0) allowed[node] += count(alive);
    } else if (domains.lower(node) < as_bound(values)) {
      allowed[node] += domains.upper(node) < as_bound(values) ? 1 : 0;
    }
  }
  return allowed.size() > 1 ||
         (allowed.size() == 1 && allowed.begin()->second >= domains.size(allowed.begin()->first));
}

void check_clauses(const Image& image, const Domains& domains) {
  for (size_t clause = 0; clause < image.clause_count(); ++clause) {
    if (!is_at_rest(domains, image.clause(clause)))
      throw CheckFailure("propagation has missed a clause" + describe_origin(image, clause));
  }
}

void check_edges(const Model& model, const Domains& domains) {
  const Image& image = model.image();
  for (uint32_t number = 0; number < image.edges.size(); ++number) {
    const format::Edge& edge = image.edges[number];
    const format::Matrix& matrix = image.matrices[edge.matrix];
    const Word* const columns = domains.words(edge.column_node);
    std::vector<Word> supported(domains.word_count(edge.column_node));
    bool is_consistent = true;
    domains.for_each_value(edge.row_node, [&](uint32_t row) {
      Word met = 0;
      const auto take = [&](size_t word, Word values) {
        supported[word] |= values & columns[word];
        met |= values & columns[word];
      };
      if (matrix.layout == format::Layout::kSparse) {
        for (const uint32_t column : image.sparse_rows(matrix)[row]) take(column / kWordBits, bit(column));
      } else {
        for (size_t word = 0; word < supported.size(); ++word) take(word, image.dense_row(matrix, row)[word]);
      }
      is_consistent &= met != 0;
    });
    if (!is_consistent || !std::equal(supported.begin(), supported.end(), columns))
      throw CheckFailure("propagation has left a value without support in " + describe_reason(model, number));
  }
}

bool was_false(const Domains& domains, const Literal& literal, uint32_t event) {
  if (domains.is_bound(literal.node))
    return domains.lower_before(literal.node, event) >= as_bound(literal.values);
  return (domains.word_before(literal.node, literal.word - domains.first_word(literal.node), event) &
          literal.values) == 0;
}

}  // namespace

void check_fixpoint(const Engine& engine) {
  const Model& model = engine.model();
  if (engine.branch().size() != engine.domains().level()) throw CheckFailure("a level has no decision");
  check_domains(model, engine.domains());
  check_edges(model, engine.domains());
  check_clauses(model.image(), engine.domains());
  if (engine.primitives() == nullptr) return;
  check_views(model, engine.domains(), engine.primitives()->bounds());
  check_primitives(model, engine.primitives()->bounds());
}

void check_learned_clause(const Domains& domains, const LearnedClause& clause) {
  const Literal& first = clause.literals.front();
  const uint32_t kept = domains.end_of_level(clause.backjump_level);
  for (const Literal& literal : clause.literals) {
    if (!was_false(domains, literal, literal.node == first.node ? domains.event_count() : kept))
      throw CheckFailure("a learned clause is not false at its conflict, or not unit after its backjump");
  }
  if (was_false(domains, first, kept))
    throw CheckFailure("a learned clause is still false after its backjump");
}

}  // namespace becc::rt
