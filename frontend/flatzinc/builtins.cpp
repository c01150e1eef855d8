#include <algorithm>
#include <unordered_map>

#include "frontend/flatzinc/predicates.hpp"

namespace becc::flatzinc {
namespace {

using In = const CallArguments&;

Expr negation(Expr truth) {
  if (truth.is_constant()) return constant(1 - truth.value);
  if (!is_comparison(truth.op)) return call(Op::kNot, std::move(truth));
  truth.op = opposite(truth.op);
  return truth;
}

Expr equivalence(Expr flag, Expr truth) {
  if (flag.is_constant()) return flag.value == 1 ? truth : call(Op::kNot, std::move(truth));
  return call(Op::kIff, std::move(flag), std::move(truth));
}

template <Op kOp>
Expr comparison(In in) {
  return call(kOp, in.term(0), in.term(1));
}

template <Op kOp>
Expr function(In in) {
  return call(Op::kEq, in.term(2), comparison<kOp>(in));
}

template <Op kOp>
Expr gate(In in) {
  return equivalence(in.term(2), comparison<kOp>(in));
}

template <Op kOp>
Expr linear(In in) {
  const Sum sum = in.linear_sum(kOp);
  return sum.condition.on(joined(Op::kAdd, sum.products(), 0));
}

Expr clause(In in) {
  Terms options = in.terms(0);
  for (Expr& each : in.terms(1)) options.push_back(negation(std::move(each)));
  return joined(Op::kOr, std::move(options), 0);
}

struct Builtin {
  size_t arguments;
  Expr (*predicate)(In);
};

const std::unordered_multimap<std::string_view, Builtin>& builtins() {
  static const std::unordered_multimap<std::string_view, Builtin> kAll = {
      {"int_eq", {2, comparison<Op::kEq>}},
      {"int_ne", {2, comparison<Op::kNe>}},
      {"int_le", {2, comparison<Op::kLe>}},
      {"int_lt", {2, comparison<Op::kLt>}},
      {"int_ge", {2, comparison<Op::kGe>}},
      {"int_gt", {2, comparison<Op::kGt>}},
      {"int_lin_eq", {3, linear<Op::kEq>}},
      {"int_lin_ne", {3, linear<Op::kNe>}},
      {"int_lin_le", {3, linear<Op::kLe>}},
      {"int_plus", {3, function<Op::kAdd>}},
      {"int_times", {3, function<Op::kMul>}},
      {"int_div", {3, function<Op::kDiv>}},
      {"int_mod", {3, function<Op::kMod>}},
      {"int_pow", {3, function<Op::kPow>}},
      {"int_pow_fixed", {3, function<Op::kPow>}},
      {"int_min", {3, function<Op::kMin>}},
      {"int_max", {3, function<Op::kMax>}},
      {"int_abs", {2, [](In in) { return call(Op::kEq, in.term(1), call(Op::kAbs, in.term(0))); }}},
      {"set_in", {2, [](In in) { return in.set(1).empty() ? constant(0) : is_in(in.term(0), in.set(1)); }}},
      {"bool2int", {2, comparison<Op::kEq>}},
      {"bool_eq", {2, comparison<Op::kIff>}},
      {"bool_ne", {2, comparison<Op::kXor>}},
      {"bool_not", {2, comparison<Op::kXor>}},
      {"bool_xor", {2, comparison<Op::kXor>}},
      {"bool_le", {2, comparison<Op::kImp>}},
      {"bool_lt", {2, [](In in) { return call(Op::kAnd, negation(in.term(0)), in.term(1)); }}},
      {"bool_and", {2, comparison<Op::kAnd>}},
      {"bool_or", {2, comparison<Op::kOr>}},
      {"bool_and", {3, gate<Op::kAnd>}},
      {"bool_or", {3, gate<Op::kOr>}},
      {"bool_xor", {3, gate<Op::kXor>}},
      {"bool_lin_eq", {3, linear<Op::kEq>}},
      {"bool_lin_ne", {3, linear<Op::kNe>}},
      {"bool_lin_le", {3, linear<Op::kLe>}},
      {"bool_clause", {2, clause}},
      {"array_bool_xor", {1, [](In in) { return joined(Op::kXor, in.terms(0), 0); }}},
      {"array_bool_and", {1, [](In in) { return joined(Op::kAnd, in.terms(0), 1); }}},
      {"array_bool_or", {1, [](In in) { return joined(Op::kOr, in.terms(0), 0); }}},
      {"array_bool_and",
       {2, [](In in) { return equivalence(in.term(1), joined(Op::kAnd, in.terms(0), 1)); }}},
      {"array_bool_or", {2, [](In in) { return equivalence(in.term(1), joined(Op::kOr, in.terms(0), 0)); }}},
  };
  return kAll;
}

}  // namespace

std::optional<Constraint::Form> builtin_form(const Call& call, const Meanings& meanings) {
  std::string_view name = call.predicate;
  const bool is_reified = name.ends_with("_reif");
  const bool has_flag = is_reified || name.ends_with("_imp");
  if (has_flag) name = name.substr(0, name.rfind('_'));
  const auto [first, end] = builtins().equal_range(name);
  const auto found = std::find_if(first, end, [&](const auto& entry) {
    return entry.second.arguments + (has_flag ? 1 : 0) == call.arguments.size();
  });
  if (found == end) return std::nullopt;
  const CallArguments in(call.predicate, call.arguments, meanings);
  Expr predicate = found->second.predicate(in);
  if (!has_flag) return Intension{std::move(predicate)};
  Expr flag = in.term(in.size() - 1);
  return Intension{is_reified ? equivalence(std::move(flag), std::move(predicate))
                              : becc::call(Op::kImp, std::move(flag), std::move(predicate))};
}

}  // namespace becc::flatzinc
