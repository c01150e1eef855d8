#include "tests/support/planted.hpp"

#include <algorithm>

#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

/// Small variables x, wide starts s, a tour t, and its inverse u. Each constraint takes its constants from
/// the solution, with little or no slack.
class Planter {
 public:
  explicit Planter(uint64_t seed) : random_(seed) {
    for (int small = 0; small < kSmall; ++small) values_.push_back(random_.between(0, kValues - 1));
    for (int start = 0; start < kStarts; ++start) values_.push_back(random_.between(0, 200));
    const std::vector<int> tour = random_.sample(kStops, kStops);
    values_.resize(kAll);
    for (size_t stop = 0; stop < tour.size(); ++stop) {
      const int next = tour[(stop + 1) % tour.size()];
      values_[kFirstStop + static_cast<size_t>(tour[stop])] = next;
      values_[kFirstStop + kStops + static_cast<size_t>(next)] = tour[stop];
    }
  }

  Planted plant(bool has_objective) {
    std::string constraints = "<circuit>t[]</circuit><channel><list>t[]</list><list>u[]</list></channel>\n" +
                              disjunctive() + cumulative();
    for (int round = 0; round < 3; ++round) {
      constraints += sum(some(6, 0, kSmall), "eq") + sum(some(5, 0, kAll), "eq") +
                     sum(some(4, kSmall, kAll), "le") + sum(some(3, 0, kAll), "ne") + all_different() +
                     element() + extremum() + product() + lex() + table() + disjunction() + disjunction();
    }
    std::string text = xcsp(array("x", kSmall, kValues) + array("s", kStarts, 201) +
                                array("t", kStops, kStops) + array("u", kStops, kStops),
                            constraints);
    if (has_objective)
      text =
          with_objective(text, "<minimize type='sum'>" + weighted(some(14, 0, kAll)).first + "</minimize>");
    return {text, values_};
  }

 private:
  using Variables = std::vector<int>;
  static constexpr int kSmall = 20;
  static constexpr int kValues = 7;
  static constexpr int kStarts = 8;
  static constexpr int kStops = 8;
  static constexpr int kFirstStop = kSmall + kStarts;
  static constexpr int kAll = kFirstStop + 2 * kStops;

  static std::string array(const std::string& id, int size, int values) {
    return "<array id='" + id + "' size='[" + std::to_string(size) + "]'>0.." + std::to_string(values - 1) +
           "</array>";
  }
  static std::string name(int variable) {
    const auto cell = [&](const char* id, int first) {
      return id + ("[" + std::to_string(variable - first) + "]");
    };
    if (variable < kFirstStop) return variable < kSmall ? cell("x", 0) : cell("s", kSmall);
    return variable < kFirstStop + kStops ? cell("t", kFirstStop) : cell("u", kFirstStop + kStops);
  }
  static std::string names(const Variables& variables) {
    std::string text;
    for (const int variable : variables) text += " " + name(variable);
    return text;
  }
  static std::string number(int64_t value) { return std::to_string(value); }
  static std::string intension(const std::string& predicate) {
    return "<intension>" + predicate + "</intension>\n";
  }
  [[nodiscard]] int64_t value(int variable) const { return values_[static_cast<size_t>(variable)]; }

  Variables some(int count, int first, int end) {
    Variables variables = random_.sample(end - first, count);
    for (int& variable : variables) variable += first;
    return variables;
  }

  std::pair<std::string, int64_t> weighted(const Variables& variables) {
    std::string coefficients;
    int64_t total = 0;
    for (const int variable : variables) {
      const int coefficient = random_.between(1, 9) * (random_.percent(30) ? -1 : 1);
      coefficients += " " + number(coefficient);
      total += coefficient * value(variable);
    }
    return {"<list>" + names(variables) + "</list><coeffs>" + coefficients + "</coeffs>", total};
  }

  std::string sum(const Variables& variables, const std::string& relation) {
    const auto [terms, total] = weighted(variables);
    return "<sum>" + terms + "<condition>(" + relation + "," + number(total + (relation == "eq" ? 0 : 1)) +
           ")</condition></sum>\n";
  }

  std::string all_different() {
    Variables distinct;
    for (const int variable : some(12, 0, kSmall)) {
      if (std::ranges::none_of(distinct, [&](int other) { return value(other) == value(variable); }))
        distinct.push_back(variable);
    }
    return "<allDifferent>" + names(distinct) + "</allDifferent>\n";
  }

  std::string element() {
    const bool is_wide = random_.percent(50);
    const Variables items = is_wide ? some(kValues, kSmall, kFirstStop) : some(kValues, 0, kSmall);
    const int index = random_.between(0, kSmall - 1);
    const int result = is_wide ? random_.between(kSmall, kFirstStop - 1) : random_.between(0, kSmall - 1);
    const int64_t offset = value(items[static_cast<size_t>(value(index))]) - value(result);
    return "<element><list>" + names(items) + "</list><index>" + name(index) + "</index><value>add(" +
           name(result) + "," + number(offset) + ")</value></element>\n";
  }

  std::string extremum() {
    const Variables own = some(4, kSmall, kFirstStop);
    const int64_t offset = std::max({value(own[0]), value(own[1]), value(own[2])}) - value(own[3]);
    return intension("eq(max(" + name(own[0]) + "," + name(own[1]) + "," + name(own[2]) + "),add(" +
                     name(own[3]) + "," + number(offset) + "))");
  }

  std::string product() {
    const Variables wide = some(2, kSmall, kFirstStop);
    const int factor = random_.between(0, kSmall - 1);
    const int64_t offset = value(wide[0]) * value(factor) - value(wide[1]);
    return intension(std::string(random_.percent(50) ? "le" : "ge") + "(mul(" + name(wide[0]) + "," +
                     name(factor) + "),add(" + name(wide[1]) + "," + number(offset) + "))");
  }

  std::string lex() {
    const Variables all = some(8, 0, kSmall);
    Variables first(all.begin(), all.begin() + 4);
    Variables second(all.begin() + 4, all.end());
    const auto of = [&](int variable) { return value(variable); };
    if (std::ranges::lexicographical_compare(second, first, {}, of, of)) std::swap(first, second);
    return "<lex><list>" + names(first) + "</list><list>" + names(second) +
           "</list><operator>le</operator></lex>\n";
  }

  std::string table() {
    const Variables scope = some(3, 0, kSmall);
    std::string rows;
    for (int row = 0; row < 200; ++row) {
      for (const int variable : scope)
        rows += (variable == scope.front() ? "(" : ",") +
                number(row == 0 ? value(variable) : random_.between(0, kValues - 1));
      rows += ")";
    }
    return extension(names(scope), rows);
  }

  std::string disjunction() {
    const Variables own = some(6, 0, kAll);
    const auto relation = [&](size_t first, bool truth) {
      const int64_t a = value(own[first]);
      const int64_t b = value(own[first + 1]);
      const char* const op =
          random_.percent(50) ? ((a < b) == truth ? "lt(" : "ge(") : ((a == b) == truth ? "eq(" : "ne(");
      return op + name(own[first]) + "," + name(own[first + 1]) + ")";
    };
    std::string options = relation(0, true);
    for (const size_t first : {2U, 4U}) options += "," + relation(first, false);
    return intension("or(" + options + ")");
  }

  /// Each task lasts until the next starts.
  std::string disjunctive() {
    Variables tasks = some(6, kSmall, kFirstStop);
    std::ranges::stable_sort(tasks, {}, [&](int task) { return value(task); });
    std::string lengths;
    for (size_t task = 0; task < tasks.size(); ++task)
      lengths += " " + number(task + 1 < tasks.size() ? value(tasks[task + 1]) - value(tasks[task]) : 20);
    return "<noOverlap><origins>" + names(tasks) + "</origins><lengths>" + lengths +
           "</lengths></noOverlap>\n";
  }

  /// Its heights are variables.
  std::string cumulative() {
    const Variables heights = some(kStarts, 0, kSmall);
    std::vector<int64_t> load(300);
    std::string lengths;
    for (int task = 0; task < kStarts; ++task) {
      const int length = random_.between(30, 90);
      lengths += " " + number(length);
      for (int time = 0; time < length; ++time)
        load[static_cast<size_t>(value(kSmall + task) + time)] += value(heights[static_cast<size_t>(task)]);
    }
    return "<cumulative><origins>s[]</origins><lengths>" + lengths + "</lengths><heights>" + names(heights) +
           "</heights><condition>(le," + number(std::ranges::max(load)) + ")</condition></cumulative>\n";
  }

  Random random_;
  std::vector<int64_t> values_;
};

}  // namespace

Planted planted_instance(uint64_t seed, bool has_objective) { return Planter(seed).plant(has_objective); }

}  // namespace becc::test
