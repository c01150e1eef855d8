#include "runtime/relaxation/row_pool.hpp"

#include <algorithm>
#include <cmath>

namespace becc::rt {
namespace {

/// A collision only loses a row.
uint64_t hash_of_row(const Row& row) {
  constexpr uint64_t kOddMultiplier = 0x9e3779b97f4a7c15;
  auto hash = static_cast<uint64_t>(2 * row.upper + (row.lower == row.upper ? 1 : 0));
  for (const auto [column, coefficient] : row.terms)
    hash = (std::rotl((std::rotl(hash, 23) + column + 1) * kOddMultiplier, 23) +
            static_cast<uint64_t>(coefficient)) *
           kOddMultiplier;
  return hash;
}

double cosine(const Row& a, const Row& b) {
  double product = 0;
  for (auto own = a.terms.begin(), other = b.terms.begin(); own != a.terms.end() && other != b.terms.end();) {
    if (own->column == other->column)
      product += static_cast<double>(own->coefficient) * static_cast<double>(other->coefficient);
    own->column <= other->column ? ++own : ++other;
  }
  return product / (a.norm * b.norm);
}

}  // namespace

void RowPool::add(Row row, bool is_cut) {
  if (!hashes_.insert(hash_of_row(row)).second) return;
  entries_.push_back(std::make_unique<Entry>(Entry{std::move(row), is_cut}));
}

bool RowPool::is_nearly_parallel(const Row& row, std::span<const Row* const> others) const {
  return std::ranges::any_of(others, [&](const Row* other) {
    meter_.add(2 * (row.terms.size() + other->terms.size()));
    return cosine(row, *other) > params.cuts_max_cosine;
  });
}

bool RowPool::activate_violated(Point point) {
  constexpr double kViolated = 1e-6;
  std::vector<std::pair<double, Entry*>> violated;
  for (const std::unique_ptr<Entry>& entry : entries_) {
    if (entry->is_active || ++entry->age <= entry->rest) continue;
    meter_.add(8 + entry->row.terms.size());
    const double efficacy = entry->row.efficacy(point);
    // A row of the model may be violated by much, and yet be close because of one huge coefficient.
    if (entry->is_cut ? efficacy > params.cuts_min_efficacy : efficacy * entry->row.norm > kViolated)
      violated.emplace_back(
          entry->is_cut ? efficacy / std::sqrt(static_cast<double>(entry->row.terms.size())) : efficacy,
          entry.get());
  }
  std::ranges::stable_sort(violated, std::greater<>(), [](const auto& each) { return each.first; });
  size_t room = params.relaxation_rows_per_round + active_.size() / 2;
  double terms_for_cuts = room_for_cuts();
  const size_t before = active_.size();
  std::vector<const Row*> cuts;
  for (const auto& [merit, entry] : violated) {
    const auto size = static_cast<double>(entry->row.terms.size());
    if (!entry->is_cut && room > 0) {
      --room;
      activate(*entry);
    } else if (entry->is_cut && cuts.size() < params.cuts_per_round && size <= terms_for_cuts &&
               !is_nearly_parallel(entry->row, cuts)) {
      terms_for_cuts -= size;
      cuts.push_back(&entry->row);
      activate(*entry);
    }
  }
  return active_.size() > before;
}

/// In terms. Each one slows every iteration down.
double RowPool::room_for_cuts() const {
  double room = params.cuts_free_terms;
  for (const Entry* const entry : active_entries_)
    room += static_cast<double>(entry->row.terms.size()) * (entry->is_cut ? -1 : params.cuts_terms_per_term);
  return room;
}

void RowPool::forget_cuts() {
  for (const std::unique_ptr<Entry>& entry : entries_) {
    if (entry->is_cut) entry->age = UINT32_MAX / 2;
  }
  deactivate_old();
}

void RowPool::activate(Entry& entry) {
  SparseVector entries;
  entries.reserve(entry.row.terms.size());
  for (const auto [column, coefficient] : entry.row.terms)
    entries.push_back({column, static_cast<double>(coefficient)});
  simplex_.add_row(std::move(entries),
                   {static_cast<double>(entry.row.lower), static_cast<double>(entry.row.upper)});
  entry.is_active = true;
  entry.age = 0;
  active_entries_.push_back(&entry);
  active_.push_back(&entry.row);
}

void RowPool::age(const SparseVector& certificate) {
  for (Entry* const entry : active_entries_) ++entry->age;
  // The perturbed costs give many rows a tiny weight.
  const double noise = 100 * params.simplex_perturbation;
  for (const auto [row, weight] : certificate) {
    if (std::abs(weight) * active_[row]->norm <= noise) continue;
    active_entries_[row]->age = 0;
    active_entries_[row]->has_served = true;
  }
  meter_.add(2 * active_.size() + 4 * certificate.size());
}

void RowPool::deactivate_old() {
  std::vector<bool> is_removed(active_.size());
  for (uint32_t row = 0; row < active_.size(); ++row) {
    Entry& entry = *active_entries_[row];
    is_removed[row] = entry.age > (entry.is_cut ? params.cuts_max_age : params.relaxation_max_age);
    if (!is_removed[row]) continue;
    entry.is_active = false;
    if (!entry.is_cut) entry.age = 0;
    entry.rest =
        std::exchange(entry.has_served, false) ? 0 : std::min(4 * entry.rest + 4, params.relaxation_max_rest);
  }
  if (std::erase_if(active_entries_, [](const Entry* entry) { return !entry->is_active; }) == 0) return;
  simplex_.remove_rows(is_removed);
  active_.clear();
  for (const Entry* const entry : active_entries_) active_.push_back(&entry->row);
  std::erase_if(entries_, [&](const std::unique_ptr<Entry>& entry) {
    if (!entry->is_cut || entry->is_active || entry->age <= params.cuts_max_idle) return false;
    hashes_.erase(hash_of_row(entry->row));
    return true;
  });
}

}  // namespace becc::rt
