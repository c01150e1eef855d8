#include "runtime/questions/rule_conflict.hpp"

#include <algorithm>
#include <set>
#include "runtime/search/cores.hpp"
#include "runtime/search/wishes.hpp"

namespace becc::rt {
namespace {

Image switched_image(const Image& image) {
  if (image.switched.empty())
    throw Error(Error::Kind::kUsage,
                "the file does not hold its source's rules; compile it with --rules=always");
  Image switched = Image::within(image, image.switched);
  require(switched.variables.size() >= image.variables.size() + image.rules.size(), "a switch for each rule");
  for (const format::Variable& variable : switched.variables.last(image.rules.size()))
    require(switched.meta.refuted != 0 || variable.node < switched.meta.originals, "listed switches");
  return switched;
}

}  // namespace

std::vector<Assumption> cells_of(const Image& image, const format::Probe& probe, const Image& owner) {
  std::vector<Assumption> cells;
  for (const auto [variable, unused, value] : image.cells.subspan(probe.cells.first, probe.cells.count)) {
    owner.require_declared(variable, value);
    cells.push_back({variable, value});
  }
  return cells;
}

RuleSearch::RuleSearch(const Image& image, StopCondition& stop)
    : image_(image),
      switched_(switched_image(image)),
      portfolio_(switched_, {.learning = Learning::kOn}, stop) {}

RulesAnswer RuleSearch::answer_with(Decisions switches) const {
  const size_t first_switch = switched_.image().variables.size() - image_.rules.size();
  std::ranges::sort(switches, {}, &Decision::node);
  RulesAnswer answer{Status::kUnsatisfiable, {}};
  for (const Decision& each : switches) {
    const format::SourceRule& rule = image_.rules[switched_.declared_as[each.node] - first_switch];
    answer.rules.push_back({std::string(image_.string(rule.file)), rule.line});
  }
  return answer;
}

/// Drops each rule in turn if the rest still refuse the assumptions, and with it all that their refutation
/// did not use.
RulesAnswer RuleSearch::minimal_rules(Portfolio& host, const Subproblem& assumed) {
  const Image& image = switched_.image();
  Search& search = portfolio_.leader();
  SearchThread::StatisticsScope scope(host.main_thread(), search.statistics());
  const Search::Hooks hooks{[] { return false; }, [&] { return scope.should_stop(search.statistics()); }};
  // A global constraint that is impossible by itself cannot be switched off, and so cannot be named.
  if (const Search::End end = search.run({}, hooks); end != Search::End::kEnough)
    return end == Search::End::kStopped ? RulesAnswer() : answer_with({});
  const std::optional<Translated> translated = portfolio_.prepare(assumed);
  if (!translated) return answer_with({});
  Decisions needed;
  Decisions doubtful;
  const auto run = [&] {
    if (hooks.should_stop()) return Search::End::kStopped;
    const Search::End end = search.run(joined(joined(translated->decisions, needed), doubtful), hooks);
    if (end != Search::End::kExhausted) return end;
    std::set<Node> used;
    for (const Decision& decision : small_core(search.engine())) used.insert(decision.node);
    std::erase_if(doubtful, [&](const Decision& each) { return !used.contains(each.node); });
    return end;
  };
  for (const format::Variable& variable : image.variables.last(image_.rules.size())) {
    const Decision on{variable.node, image.node_sizes[variable.node] - 1, false};
    doubtful.push_back(on);
    if (image.values_of(variable).back() == 1) continue;
    // The compiler has found this rule impossible by itself.
    doubtful.clear();
    const Search::End alone = run();
    return alone == Search::End::kStopped
               ? RulesAnswer()
               : answer_with(alone == Search::End::kEnough ? Decisions{on} : Decisions());
  }
  if (const Search::End end = run(); end != Search::End::kExhausted)
    return {end == Search::End::kEnough ? Status::kSatisfiable : Status::kUnknown, {}};
  while (!doubtful.empty()) {
    const Decision last = doubtful.back();
    doubtful.pop_back();
    const Search::End end = run();
    if (end == Search::End::kStopped) return {};
    if (end == Search::End::kEnough) needed.push_back(last);
  }
  return answer_with(std::move(needed));
}

void RuleSearch::find_redundant(std::span<const Probed> rules, Decisions& assumed, const Search::Hooks& hooks,
                                Decisions& redundant) {
  const auto is_possible = [&](const format::Probe* violation) {
    const std::optional<Translated> cells =
        translate(switched_.image(), {cells_of(image_, *violation, switched_.image()), {}});
    Search::Hooks wishing = hooks;
    wishing.suggest = suggest_in_turn(portfolio_.leader(), least_values_);
    const Search::End end =
        cells ? portfolio_.leader().run(joined(assumed, cells->decisions), wishing) : Search::End::kExhausted;
    if (end == Search::End::kStopped || hooks.should_stop()) throw Stopped();
    return end == Search::End::kEnough;
  };
  if (rules.size() == 1 && std::ranges::none_of(rules[0].violations, is_possible))
    redundant.push_back(rules[0].on);
  if (rules.size() <= 1) return;
  const std::array halves = {rules.first(rules.size() / 2), rules.subspan(rules.size() / 2)};
  for (const size_t half : {0U, 1U}) {
    for (const Probed& other : halves[1 - half]) assumed.push_back(other.on);
    find_redundant(halves[half], assumed, hooks, redundant);
    assumed.resize(assumed.size() - halves[1 - half].size());
  }
}

std::vector<SourceRule> RuleSearch::redundant_rules(Portfolio& host, const Subproblem& assumed) {
  const Image& image = switched_.image();
  const std::optional<Translated> translated = portfolio_.prepare(assumed);
  require(translated && image.meta.refuted == 0, "the same solutions in RLAX");
  std::vector<Probed> rules;
  for (const format::Variable& variable : image.variables.last(image_.rules.size()))
    rules.push_back({{variable.node, image.node_sizes[variable.node] - 1, false}});
  for (const format::Probe& probe : *image_.probes) {
    if (probe.line == 0) rules[probe.rule].violations.push_back(&probe);
  }
  Decisions on = translated->decisions;
  for (const Probed& rule : rules) {
    if (rule.violations.empty()) on.push_back(rule.on);
  }
  std::erase_if(rules, [](const Probed& rule) { return rule.violations.empty(); });
  const Search& search = portfolio_.leader();
  SearchThread::StatisticsScope scope(host.main_thread(), search.statistics());
  least_values_ = least_values(image);
  Decisions redundant;
  find_redundant(rules, on, {[] { return false; }, [&] { return scope.should_stop(search.statistics()); }},
                 redundant);
  return answer_with(std::move(redundant)).rules;
}

}  // namespace becc::rt
