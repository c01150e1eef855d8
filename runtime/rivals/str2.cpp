// STR2 (Lecoutre, 2011). One pass over a table's live rows drops the invalid ones and collects the values of
// the others. It checks only the variables that have changed, and collects only for those that still lack a
// support.
#include "runtime/rivals/cells.hpp"
#include "runtime/rivals/rivals.hpp"
#include "runtime/rivals/table_propagator.hpp"

namespace becc::rt {
namespace {

class Str2 final : public TablePropagator {
 public:
  Str2(const Model& model, Domains& domains)
      : TablePropagator(model, domains),
        tables_(model.image().node_count()),
        supported_(domains.all_words().size()),
        dead_(domains.largest_size()) {
    for (Node table = model.image().variable_nodes(); table < tables_.size(); ++table) {
      tables_[table].tuples = tuples_of(model.network, table).data();
      for (uint32_t row = 0; row < domains.full_size(table); ++row) tables_[table].rows.push_back(row);
      invalid_rows_.resize(std::max(invalid_rows_.size(), columns(table).size()));
    }
  }

 private:
  struct Table {
    const uint32_t* tuples = nullptr;  // row after row
    std::vector<uint32_t> rows;        // a sparse set, whose limit is the size of the factor
  };
  struct Changed {
    uint32_t column;
    const Word* domain;
  };
  struct Unsupported {
    uint32_t column;
    uint32_t missing;  // values without a support so far
    Word* supported;
  };

  const std::vector<uint32_t>& tuples_of(const Network& network, Node table) {
    std::vector<uint64_t> key;
    for (const Column& column : columns(table)) key.push_back(key_of_cells(network, column.from_table));
    const auto [entry, is_new] = shared_.try_emplace(key, key.size() * domains().full_size(table));
    for (size_t column = 0; is_new && column < key.size(); ++column) {
      for (size_t row = 0; const uint32_t cell : cells_of(network, columns(table)[column].from_table))
        entry->second[key.size() * row++ + column] = cell;
    }
    return entry->second;
  }

  bool revise(const NodeQueue::Entry& entry) override {
    const std::span<Column> all = columns(entry.node);
    list_columns(all);
    scan(tables_[entry.node], domains().size(entry.node), all.size());
    for (const Changed& changed : changed_) {
      for (const uint32_t row : invalid_rows_[changed.column]) dead_.insert(row);
      if (!domains().drop(entry.node, dead_, all[changed.column].into_table.edge)) return false;
    }
    for (const Unsupported& each : unsupported_) {
      const Arc& arc = all[each.column].from_table;
      domains().for_each_word(arc.target, [&](uint32_t index, Word values) {
        dead_.insert_word(index, values & ~each.supported[index]);
      });
      if (!domains().drop(arc.target, dead_, arc.edge)) return false;
    }
    return true;
  }

  void list_columns(std::span<Column> all) {
    changed_.clear();
    unsupported_.clear();
    for (uint32_t column = 0; column < all.size(); ++column) {
      const Node variable = all[column].variable();
      if (std::exchange(all[column].since, kIdle) != kIdle) {
        changed_.push_back({column, domains().words(variable)});
        invalid_rows_[column].clear();
      }
      if (domains().size(variable) == 1) continue;
      unsupported_.push_back({column, domains().size(variable), &supported_[domains().first_word(variable)]});
      std::fill_n(unsupported_.back().supported, domains().word_count(variable), 0);
    }
  }

  void scan(Table& table, uint32_t limit, size_t arity) {
    count_reads(limit * arity);
    for (uint32_t position = limit; position-- > 0;) {
      const uint32_t row = table.rows[position];
      const uint32_t* const tuple = table.tuples + row * arity;
      const auto invalid = std::ranges::find_if(changed_, [&](const Changed& changed) {
        return tuple[changed.column] != kStarCell && !test(changed.domain, tuple[changed.column]);
      });
      if (invalid == changed_.end()) {
        collect(tuple);
      } else {
        invalid_rows_[invalid->column].push_back(row);
        std::swap(table.rows[position], table.rows[--limit]);
      }
    }
  }

  void collect(const uint32_t* tuple) {
    for (size_t index = unsupported_.size(); index-- > 0;) {
      Unsupported& each = unsupported_[index];
      if (const uint32_t value = tuple[each.column]; value != kStarCell) {
        if (test(each.supported, value)) continue;
        each.supported[value / kWordBits] |= bit(value);
        if (--each.missing > 0) continue;
      }
      each = unsupported_.back();
      unsupported_.pop_back();
    }
  }

  std::map<std::vector<uint64_t>, std::vector<uint32_t>> shared_;
  std::vector<Table> tables_;                        // per node
  std::vector<Changed> changed_;                     // the paper's Sval
  std::vector<Unsupported> unsupported_;             // and its Ssup
  std::vector<std::vector<uint32_t>> invalid_rows_;  // per column, which is the reason of their removal
  std::vector<Word> supported_;                      // laid out as the domains are
  ScratchSet dead_;
};

}  // namespace

std::unique_ptr<Propagator> make_str2(const Model& model, Domains& domains) {
  return std::make_unique<Str2>(model, domains);
}

}  // namespace becc::rt
