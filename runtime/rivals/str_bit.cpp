// STRbit (Wang et al., IJCAI 2016). Each value lists the words of its support mask that are not zero. A lost
// value clears its words from the live rows, and a reversible end marks how far its search for support has
// come.
#include <map>

#include "runtime/rivals/reversible.hpp"
#include "runtime/rivals/rivals.hpp"
#include "runtime/rivals/table_propagator.hpp"

namespace becc::rt {
namespace {

struct MaskWord {
  Word rows;
  uint32_t index;
};

struct Supports {
  CompressedRows<MaskWord> of_value;
  /// The rows that support several values, which is to say starred ones. No lost value clears them.
  std::vector<Word> starred;
};

Supports supports_of(const Image& image, const format::Matrix& matrix, bool values_are_rows) {
  const uint32_t values = values_are_rows ? matrix.rows : matrix.columns;
  std::vector<std::vector<MaskWord>> lists(values);
  std::vector<Word> seen(words_for(values_are_rows ? matrix.columns : matrix.rows));
  Supports supports{{}, seen};
  const auto add_word = [&](uint32_t value, uint32_t index, Word rows) {
    if (lists[value].empty() || lists[value].back().index != index) lists[value].push_back({0, index});
    lists[value].back().rows |= rows;
    supports.starred[index] |= seen[index] & rows;
    seen[index] |= rows;
  };
  if (values_are_rows && matrix.layout == format::Layout::kDense) {
    for (uint32_t value = 0; value < values; ++value) {
      for (uint32_t index = 0; index < seen.size(); ++index) {
        if (const Word rows = image.dense_row(matrix, value)[index]; rows != 0) add_word(value, index, rows);
      }
    }
  } else {
    image.for_each_pair(matrix, [&](uint32_t value, uint32_t row) {
      if (!values_are_rows) std::swap(value, row);
      add_word(value, row / kWordBits, bit(row));
    });
  }
  supports.of_value = CompressedRows<MaskWord>(values, [&](const auto& add) {
    for (uint32_t value = 0; value < values; ++value) {
      for (const MaskWord& word : lists[value]) add(value, word);
    }
  });
  return supports;
}

class StrBit final : public TablePropagator {
 public:
  StrBit(const Model& model, Domains& domains)
      : TablePropagator(model, domains),
        edges_(model.image().edges.size()),
        ends_(domains),
        lost_(domains.largest_size()),
        dead_(domains.largest_size()) {
    const Image& image = model.image();
    for (size_t index = 0; index < edges_.size(); ++index) {
      const format::Edge& edge = image.edges[index];
      const bool values_are_rows = model.network.is_factor(edge.column_node);
      if (!values_are_rows && !model.network.is_factor(edge.row_node)) continue;
      const auto [entry, is_new] = shared_.try_emplace({edge.matrix, values_are_rows});
      if (is_new) entry->second = supports_of(image, image.matrices[edge.matrix], values_are_rows);
      const CompressedRows<MaskWord>& lists = entry->second.of_value;
      edges_[index] = {&entry->second, ends_.size()};
      for (size_t value = 0; value < lists.key_count(); ++value) ends_.push_back(lists[value].size());
    }
  }

  bool revise(const NodeQueue::Entry& entry) override { return update_and_filter(*this, entry); }

  bool update(const Column& column, uint32_t since) {
    const Arc& arc = column.into_table;
    if (since == kNone) return reviser().revise(arc, kNone);
    const EdgeState& edge = edges_[arc.edge];
    const Word* const live = domains().words(arc.target);
    const Word* const starred = edge.supports->starred.data();
    domains().collect_lost(arc.source, since, lost_);
    lost_.drain_words([&](uint32_t index, Word values) {
      for_each_bit(values, index * kWordBits, [&](uint32_t value) {
        dead_.insert_words(
            edge.supports->of_value[value].first(ends_[edge.first_end + value]),
            [&](const MaskWord& word) { return word.rows & live[word.index] & ~starred[word.index]; });
      });
    });
    return domains().drop(arc.target, dead_, arc.edge);
  }

  bool filter(const Column& column, uint32_t /*since*/) {
    const Arc& arc = column.from_table;
    const EdgeState& edge = edges_[arc.edge];
    const Word* const live = domains().words(arc.source);
    bool any_dead = false;
    domains().for_each_value(arc.target, [&](uint32_t value) {
      const MaskWord* const words = edge.supports->of_value[value].data();
      const uint32_t saved_end = ends_[edge.first_end + value];
      uint32_t end = saved_end;
      while (end > 0 && (words[end - 1].rows & live[words[end - 1].index]) == 0) --end;
      if (end == 0) {
        dead_.insert(value);
        any_dead = true;
      } else if (end != saved_end) {
        ends_.set(edge.first_end + value, end);
      }
    });
    return !any_dead || domains().drop(arc.target, dead_, arc.edge);
  }

  void backtracked() override {
    TablePropagator::backtracked();
    ends_.backtracked();
  }

 private:
  struct EdgeState {
    const Supports* supports = nullptr;
    size_t first_end = 0;
  };

  std::map<std::pair<uint32_t, bool>, Supports> shared_;
  std::vector<EdgeState> edges_;
  ReversibleIntegers ends_;  // per edge and value: the words from here on have no live row
  ScratchSet lost_;
  ScratchSet dead_;
};

}  // namespace

std::unique_ptr<Propagator> make_str_bit(const Model& model, Domains& domains) {
  return std::make_unique<StrBit>(model, domains);
}

}  // namespace becc::rt
