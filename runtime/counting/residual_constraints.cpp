#include "runtime/counting/residual_constraints.hpp"

#include <algorithm>
#include <array>

namespace becc::rt {
namespace {

enum Subject : int64_t { kOfFullDomain, kOfDomain, kOfClause, kOfPrimitive };

Fingerprint hash_of(std::span<const std::byte> bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.low64, hash.high64};
}

Fingerprint hash_of(Subject subject, uint32_t number, Word first = 0, Word second = 0) {
  const std::array<Word, 4> all = {static_cast<Word>(subject), number, first, second};
  return hash_of(std::as_bytes(std::span(all)));
}

}  // namespace

ResidualConstraints::ResidualConstraints(const Model& model, const Engine& engine)
    : image_(model.image()),
      views_(model.views),
      domains_(engine.domains()),
      bounds_(engine.primitives() != nullptr ? &engine.primitives()->bounds() : nullptr) {
  for (Node node = 0; node < image_.node_count(); ++node)
    full_prints_.push_back(hash_of(kOfFullDomain, node));
  for (uint32_t clause = 0; clause < image_.clause_count(); ++clause) {
    clause_prints_.push_back(hash_of(kOfClause, clause));
    open_in_clause_.resize(std::max(open_in_clause_.size(), image_.clause(clause).size() + 1));
  }
}

Fingerprint ResidualConstraints::print_of_domain(Node node) const {
  if (domains_.is_bound(node))
    return hash_of(kOfDomain, node, domains_.word(node), domains_.word(other_bound(node)));
  if (!domains_.is_multiword(node)) return hash_of(kOfDomain, node, domains_.word(node));
  const Fingerprint values =
      hash_of(std::as_bytes(std::span(domains_.words(node), domains_.word_count(node))));
  return hash_of(kOfDomain, node, values.low, values.high);
}

bool ResidualConstraints::is_entailed(uint32_t edge) const {
  const auto [row_node, column_node, number, constraint] = image_.edges[edge];
  const format::Matrix& matrix = image_.matrices[number];
  if (matrix.layout != format::Layout::kDense || domains_.is_multiword(row_node)) return false;
  const Word* const columns = domains_.words(column_node);
  const uint32_t words = domains_.word_count(column_node);
  for (Word rows = domains_.word(row_node); rows != 0; rows &= rows - 1) {
    const Word* const allowed = image_.dense_row(matrix, lowest(rows));
    for (uint32_t index = 0; index < words; ++index) {
      if ((columns[index] & ~allowed[index]) != 0) return false;
    }
  }
  return true;
}

std::span<const Node> ResidualConstraints::of_clause(uint32_t clause, Fingerprint& rest) {
  Node* const open = open_in_clause_.data();
  size_t size = 0;
  uint32_t allowed = 0;  // of the values of the last multiword node
  for (const auto& [node, word, values] : image_.clause(clause)) {
    if (domains_.is_bound(node)) {
      if (domains_.upper(node) < as_bound(values)) return {};
      if (domains_.lower(node) < as_bound(values)) open[size++] = domains_.variable_of(node);
    } else if (!domains_.is_multiword(node)) {
      if ((domains_.word(node) & ~values) == 0) return {};
      open[size] = node;
      size += (domains_.word(node) & values) != 0 ? 1 : 0;
    } else if (const Word alive = domains_.words(node)[word] & values; alive != 0) {
      const bool is_new = size == 0 || open[size - 1] != node;
      if (is_new) open[size++] = node;
      allowed = (is_new ? 0 : allowed) + rt::count(alive);
      if (allowed >= domains_.size(node)) return {};
    }
  }
  rest = clause_prints_[clause];
  return {open, size};
}

std::span<const Node> ResidualConstraints::of_primitive(uint32_t constraint, Fingerprint& rest) {
  using enum format::Primitive::Kind;
  const format::Primitive& record = image_.primitives[constraint - clause_prints_.size()];
  if (bounds_->upper(record.condition) < record.condition_bound) return {};
  open_.clear();
  facts_.assign({kOfPrimitive, constraint});
  if (!(record.kind == kLinearLessEqual || record.kind == kLinearNotEqual ? read_sum(record)
                                                                          : read_operands(record)))
    return {};
  if (bounds_->lower(record.condition) < record.condition_bound)
    open_.push_back(domains_.variable_of(views_[record.condition].node));
  rest = hash_of(std::as_bytes(std::span(facts_)));
  return open_;
}

/// The fixed terms matter only by their total.
bool ResidualConstraints::read_sum(const format::Primitive& record) {
  const std::span<const int64_t> parameters = image_.parameters_of(record);
  int64_t fixed = 0;
  int64_t least = 0;
  int64_t most = 0;
  for (size_t term = 0; const ViewId view : image_.operands_of(record)) {
    const int64_t low = parameters[term] * bounds_->lower(view);
    const int64_t high = parameters[term++] * bounds_->upper(view);
    least += low;
    most += high;
    fixed += low == high ? low : 0;
    if (low != high) open_.push_back(domains_.variable_of(views_[view].node));
  }
  facts_.push_back(fixed);
  const int64_t limit = parameters.back();
  return record.kind == format::Primitive::Kind::kLinearLessEqual ? most > limit
                                                                  : least <= limit && limit <= most;
}

/// A fixed item of an allDifferent matters no more, since the others have lost its value.
bool ResidualConstraints::read_operands(const format::Primitive& record) {
  using enum format::Primitive::Kind;
  const bool ignores_the_fixed = record.kind == kAllDifferent || record.kind == kMatching;
  for (const ViewId view : image_.operands_of(record)) {
    const bool is_fixed = bounds_->lower(view) == bounds_->upper(view);
    if (!is_fixed) open_.push_back(domains_.variable_of(views_[view].node));
    if (!ignores_the_fixed) facts_.push_back(is_fixed ? bounds_->lower(view) : INT64_MIN);
  }
  return !ignores_the_fixed || open_.size() > 1;
}

}  // namespace becc::rt
