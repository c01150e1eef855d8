#include "runtime/questions/queries.hpp"

#include "runtime/questions/translation.hpp"

namespace becc::rt {
namespace {

using Flags = std::vector<std::vector<bool>>;  // per original node and value

Flags flags_of(const Image& image, const Domains& domains) {
  Flags flags;
  for (Node node = 0; node < image.meta.originals; ++node) {
    flags.emplace_back(domains.full_size(node));
    domains.for_each_value(node, [&](uint32_t value) { flags[node][value] = true; });
  }
  return flags;
}

DomainsAnswer answer_with(Status status, const Image& image, const Flags& flags) {
  DomainsAnswer answer{status, {}};
  for (const format::Variable& variable : image.variables) {
    std::vector<Value>& values = answer.values.emplace_back();
    for (size_t index = 0; variable.node != kNone && index < flags[variable.node].size(); ++index) {
      if (flags[variable.node][index]) values.push_back(image.values_of(variable)[index]);
    }
  }
  return answer;
}

Status status_under(const Image& image, Team& team, std::span<const Assumption> assumptions) {
  const std::optional<Translated> translated = translate(image, assumptions);
  return translated ? team.solve_alone(translated->decisions) : Status::kUnsatisfiable;
}

}  // namespace

DomainsAnswer propagated_domains(const Image& image, Team& team, std::span<const Assumption> assumptions) {
  const std::optional<Translated> translated = translate(image, assumptions);
  if (!translated || !team.leader().establish(translated->decisions)) return {Status::kUnsatisfiable, {}};
  return answer_with(Status::kUnknown, image, flags_of(image, team.leader().domains()));
}

/// Seeks a solution for each value that no earlier solution had. Search prefers such values, so that one
/// solution settles many.
DomainsAnswer valid_domains(const Image& image, Team& team, std::span<const Assumption> assumptions) {
  std::optional<Translated> translated = translate(image, assumptions);
  Search& search = team.leader();
  if (!translated || !search.establish(translated->decisions)) return {Status::kUnsatisfiable, {}};
  const Flags possible = flags_of(image, search.domains());
  Flags valid;
  for (const std::vector<bool>& values : possible) valid.emplace_back(values.size());

  search.values().prefer_unflagged(&valid);
  const std::unique_ptr<ValueOrder, void (*)(ValueOrder*)> reset(
      &search.values(), [](ValueOrder* order) { order->prefer_unflagged(nullptr); });
  Decisions& decisions = translated->decisions;
  const auto probe = [&] {
    const Status status = team.solve_alone(decisions);
    for (Node node = 0; status == Status::kSatisfiable && node < valid.size(); ++node)
      valid[node][search.domains().first_value(node)] = true;
    return status;
  };
  if (const Status status = probe(); status != Status::kSatisfiable) return {status, {}};
  for (Node node = 0; node < valid.size(); ++node) {
    for (uint32_t value = 0; value < valid[node].size(); ++value) {
      if (!possible[node][value] || valid[node][value]) continue;
      decisions.push_back({node, value, false});
      const Status status = probe();
      if (status == Status::kUnknown) return {};
      // A value without a solution stays excluded, which spares later probes the same work.
      decisions.back().refuted = true;
      if (status == Status::kSatisfiable) decisions.pop_back();
    }
  }
  return answer_with(Status::kSatisfiable, image, valid);
}

/// Drops each assumption in turn if the rest are still impossible; the last first, since the levels of the
/// earlier ones then stay propagated.
ConflictAnswer minimal_conflict(const Image& image, Team& team, std::span<const Assumption> assumptions) {
  if (const Status status = status_under(image, team, assumptions); status != Status::kUnsatisfiable)
    return {status, {}};
  std::vector<Assumption> conflict(assumptions.begin(), assumptions.end());
  for (size_t index = conflict.size(); index-- > 0;) {
    std::vector<Assumption> rest = conflict;
    rest.erase(rest.begin() + static_cast<ptrdiff_t>(index));
    const Status status = status_under(image, team, rest);
    if (status == Status::kUnknown) return {};
    if (status == Status::kUnsatisfiable) conflict = std::move(rest);
  }
  return {Status::kUnsatisfiable, conflict};
}

}  // namespace becc::rt
