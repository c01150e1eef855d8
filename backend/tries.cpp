#include "backend/tries.hpp"

#include <algorithm>

#include "frontend/text/stop.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc {
namespace {

std::vector<Survivors> survivors_of(const Walk& walk, const ValueLists& domains) {
  std::vector<Survivors> survivors(walk.domains.size());
  for (const VarId variable : walk.order) {
    if (domains[variable]->size() == walk.domains[variable]->size()) continue;
    for (const Value value : *walk.domains[variable])
      survivors[variable].push_back(std::ranges::binary_search(*domains[variable], value) ? 1 : 0);
  }
  return survivors;
}

/// Unlike `complement`, it needs no sorted rows, which a join does not promise.
Relation allowed_pairs(const Relation& forbidden, const Indices& sizes) {
  const size_t seconds = sizes[1];
  std::vector<bool> is_forbidden(sizes[0] * seconds);
  for (size_t row = 0; row < forbidden.rows(); ++row)
    is_forbidden[forbidden.at(row, 0) * seconds + forbidden.at(row, 1)] = true;
  Indices cells;
  for (size_t pair = 0; pair < is_forbidden.size(); ++pair) {
    if (!is_forbidden[pair])
      cells.insert(cells.end(), {static_cast<Index>(pair / seconds), static_cast<Index>(pair % seconds)});
  }
  return Relation::from_rows(2, cells);
}

}  // namespace

Tries::Tries(const Walk& walk, const ValueLists& domains, const Indices& nodes)
    : renumbering_(survivors_of(walk, domains)), domains_(domains), nodes_(nodes), depths_(domains.size()) {
  size_t widest = 0;
  for (const VarId variable : walk.order) {
    heed_stop();
    depths_[variable] = static_cast<Index>(order_.size());
    order_.push_back(nodes[variable]);
    widest = std::max(widest, domains[variable]->size());
  }
  switch (format::mask_bytes(widest)) {
    case 1: break;
    case 2: masks_.emplace<1>(); break;
    case 4: masks_.emplace<2>(); break;
    default: masks_.emplace<3>();
  }
  room_ = std::min<size_t>(walk.max_bytes / (format::mask_bytes(widest) + sizeof(uint32_t)), INT32_MAX);
  std::visit(
      [&](auto& masks) {
        masks.reserve(room_ + format::kMaskPadding);  // only the pages in use cost anything
        if (std::ranges::all_of(walk.tables, [&](const Table& table) { return add(table, masks); }) &&
            std::max(levels_.size(), order_.size()) <= format::kMaxTrieLevels) {
          masks.resize(masks.size() + format::kMaskPadding);
        } else {
          order_.clear();
        }
      },
      masks_);
}

void Tries::append_sections(std::vector<SectionData>& sections) const {
  if (order_.empty()) return;
  using enum format::Tag;
  constexpr uint32_t kOptional = format::Section::kOptional;
  sections.insert(sections.end(),
                  {section(kWalk, order_, kOptional), section(kTrieLevels, levels_, kOptional),
                   std::visit([&](const auto& masks) { return section(kMasks, masks, kOptional); }, masks_),
                   section(kChildren, children_, kOptional)});
}

SharedRelation Tries::rows_of(Table table) {
  renumbering_.apply(table);
  return table.negative ? share(allowed_pairs(*table.relation, domain_sizes(domains_, table.scope)))
                        : table.relation;
}

/// A level at a time, with each row's place in it, so nothing is sorted.
template <class Mask>
bool Tries::add(const Table& table, std::vector<Mask>& masks) {
  const SharedRelation rows = rows_of(table);
  Indices columns = first_indices(table.arity());
  std::ranges::sort(columns, {}, [&](Index column) { return depths_[table.scope[column]]; });
  RowList places(rows->rows(), 0);
  size_t trie_nodes = 1;
  uint32_t first_child = format::TrieLevel::kRoot;
  for (size_t level = 0; level + 1 < columns.size(); ++level) {
    const VarId variable = table.scope[columns[level]];
    const auto size = static_cast<Index>(domains_[variable]->size());
    const size_t first = masks.size();
    if (first + trie_nodes * size > room_) return false;
    levels_.push_back({nodes_[variable], nodes_[table.scope[columns[level + 1]]],
                       static_cast<uint32_t>(trie_nodes), first_child, static_cast<uint32_t>(first)});
    masks.resize(first + trie_nodes * size);
    rows->read(columns[level], [size, place = places.data()](auto cells) {
      for (size_t row = 0; row < cells.size(); ++row) place[row] = place[row] * size + cells[row];
    });
    rows->read(columns[level + 1], [own = &masks[first], place = places.data()](auto cells) {
      for (size_t row = 0; row < cells.size(); ++row)
        own[place[row]] |= static_cast<Mask>(uint64_t{1} << cells[row]);
    });
    if (level + 2 < columns.size())
      trie_nodes = number_children(std::span<const Mask>(masks).subspan(first), places, first_child);
  }
  return true;
}

template <class Mask>
size_t Tries::number_children(std::span<const Mask> level, RowList& places, uint32_t& first_child) {
  const size_t reached = level.size() - static_cast<size_t>(std::ranges::count(level, 0));
  first_child = format::TrieLevel::kByPlace;
  if (level.size() <= params.trie_places_per_child * reached) return level.size();
  first_child = static_cast<uint32_t>(children_.size());
  children_.resize(first_child + level.size());
  uint32_t* const children = &children_[first_child];
  uint32_t next = 0;
  for (size_t place = 0; place < level.size(); ++place) {
    children[place] = level[place] != 0 ? next : 0;
    next += level[place] != 0 ? 1 : 0;
  }
  for (Index& place : places) place = children[place];
  return std::max<size_t>(reached, 1);
}

}  // namespace becc
