#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "frontend/flatzinc/syntax/program.hpp"
#include "frontend/flatzinc/syntax/scanner.hpp"
#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"

namespace becc::flatzinc {
namespace {

Argument set_argument(ValueSet set) {
  return {{}, std::make_shared<const Collection>(Collection{{}, {std::move(set)}, false})};
}

[[noreturn]] void refuse_floats(uint32_t line) { unsupported("floats are not supported", line); }

bool has(std::span<const Annotation> annotations, std::string_view name) {
  return std::ranges::count(annotations, name, &Annotation::name) > 0;
}

class Parser {
 public:
  explicit Parser(std::string_view text) : in_(text) {}

  Program run() && {
    while (!in_.accept_word("solve")) {
      heed_stop();
      if (in_.at_end()) in_.fail_expecting("a solve item");
      if (in_.accept_word("predicate")) {
        while (in_.peek() != ';') in_.skip();
      } else if (in_.accept_word("constraint")) {
        read_call();
      } else {
        read_declaration();
      }
      in_.expect(";");
    }
    read_goal();
    return std::move(program_);
  }

 private:
  struct Type {
    bool is_variable = false;
    bool is_boolean = false;
    bool is_set = false;
    bool is_float = false;
    bool is_bounded_float = false;
    std::optional<ValueSet> domain = {};
  };

  template <class ReadItem>
  void read_list(std::string_view close, const ReadItem& read_item) {
    while (!in_.accept(close)) {
      read_item();
      if (in_.peek() != close.front()) in_.expect(",");
    }
  }

  ValueSet read_set() {
    if (!in_.accept("{")) return ValueSet({read_range(in_.integer())});
    std::vector<Value> members;
    read_list("}", [&] { members.push_back(in_.integer()); });
    return ValueSet::of(std::move(members));
  }

  Interval read_range(Value low) {
    in_.expect("..");
    return {low, in_.integer()};
  }

  Argument read_scalar() {
    if (in_.peek() == '{') return set_argument(read_set());
    if (in_.at_number()) {
      const Value number = in_.integer();
      return in_.peek() == '.' ? set_argument(ValueSet({read_range(number)})) : Argument{{number}};
    }
    const uint32_t line = in_.line();
    const std::string_view name = in_.name();
    const auto found = names_.find(name);
    if (found == names_.end() && floats_.contains(name)) refuse_floats(line);
    if (found == names_.end()) malformed(quote(name) + " is not declared", line);
    if (!in_.accept("[")) return found->second;
    const Collection* const array = found->second.collection.get();
    const auto index = static_cast<size_t>(in_.integer() - 1);
    in_.expect("]");
    if (array == nullptr || !array->is_array || index >= array->atoms.size() + array->sets.size())
      malformed(quote(name) + " has no such element", line);
    return array->sets.empty() ? Argument{array->atoms[index]} : set_argument(array->sets[index]);
  }

  Argument read_argument() {
    if (!in_.accept("[")) return read_scalar();
    Collection array;
    read_list("]", [&] {
      const Argument item = read_scalar();
      if (item.collection && item.collection->is_array)
        malformed("an array cannot hold an array", in_.line());
      item.collection ? array.sets.push_back(item.collection->sets.front())
                      : array.atoms.push_back(item.atom);
    });
    if (!array.sets.empty() && !array.atoms.empty())
      malformed("an array mixes sets with other values", in_.line());
    return {{}, std::make_shared<const Collection>(std::move(array))};
  }

  Annotation read_annotation(size_t depth) {
    if (depth > limits::kNesting)
      unsupported("annotations are nested more than " + std::to_string(limits::kNesting) + " deep",
                  in_.line());
    Annotation annotation;
    const auto read_part = [&] { annotation.parts.push_back(read_annotation(depth + 1)); };
    if (in_.accept("[")) {
      read_list("]", read_part);
    } else if (in_.peek() == '"') {
      in_.skip();
    } else if (in_.at_float()) {
      annotation.real = in_.real();
      if (in_.accept("..")) in_.real();
    } else if (depth > 0 && floats_.contains(in_.next_name())) {
      return read_named_float();
    } else if (in_.at_number()) {
      const Value number = in_.integer();
      if (in_.peek() == '.') annotation.range = read_range(number);
      if (!annotation.range) annotation.value = Argument{{number}};
    } else if (in_.peek() == '{' || (depth > 0 && names_.contains(in_.next_name()))) {
      annotation.name = in_.next_name();
      annotation.value = read_scalar();
    } else {
      annotation.name = in_.name();
    }
    if (!annotation.name.empty() && in_.accept("(")) read_list(")", read_part);
    return annotation;
  }

  Annotation read_named_float() {
    const uint32_t line = in_.line();
    const std::string_view name = in_.name();
    const Annotation& whole = floats_.at(name);
    if (!in_.accept("[")) return {.real = whole.real};
    const auto index = static_cast<size_t>(in_.integer() - 1);
    in_.expect("]");
    if (index >= whole.parts.size()) malformed(quote(name) + " has no such element", line);
    return {.real = whole.parts[index].real};
  }

  std::vector<Annotation> read_annotations() {
    std::vector<Annotation> annotations;
    while (in_.accept("::")) annotations.push_back(read_annotation(0));
    return annotations;
  }

  void read_call() {
    Call& call = program_.calls.emplace_back(Call{{}, {}, in_.line()});
    call.predicate = in_.name();
    in_.expect("(");
    read_list(")", [&] { call.arguments.push_back(read_argument()); });
    const std::vector<Annotation> annotations = read_annotations();
    if (in_.peek() == ':') in_.fail_expecting("'::'");
    // MiniZinc itself asks for domain propagation where it defines an index.
    const bool defines = has(annotations, "defines_var");
    for (const Annotation& each : annotations) {
      if (!defines || each.name != "domain") program_.ignore(each.name, call.line);
    }
  }

  Type read_type() {
    Type type{.is_variable = in_.accept_word("var")};
    type.is_set = in_.accept_word("set");
    if (type.is_set && type.is_variable)
      unsupported("set variables are not supported; MiniZinc removes them if it flattens with becc's library",
                  in_.line());
    if (type.is_set) in_.expect("of");
    type.is_bounded_float = in_.at_float();
    if (type.is_bounded_float) {
      const uint32_t line = in_.line();
      const double low = in_.real();
      in_.expect("..");
      if (!(low <= in_.real())) refuse_floats(line);
    }
    type.is_float = type.is_bounded_float || in_.accept_word("float");
    if (type.is_float) return type;
    type.is_boolean = in_.accept_word("bool");
    if (type.is_boolean) {
      type.domain = ValueSet::range(0, 1);
    } else if (in_.at_number() || in_.peek() == '{') {
      type.domain = read_set();
    } else if (!in_.accept_word("int")) {
      in_.fail_expecting("a type");
    }
    return type;
  }

  void read_declaration() {
    const uint32_t line = in_.line();
    std::optional<Interval> indices;
    if (in_.accept_word("array")) {
      in_.expect("[");
      indices = read_range(in_.integer());
      in_.expect("]");
      in_.expect("of");
    }
    const Type type = read_type();
    in_.expect(":");
    const std::string_view name = in_.name();
    const std::vector<Annotation> annotations = read_annotations();
    for (const Annotation& each : annotations) program_.ignore(each.name, line);
    if (names_.contains(name) || floats_.contains(name)) malformed(quote(name) + " is declared twice", line);
    if (type.is_float) return read_float(name, type, annotations, line);
    const bool is_new = type.is_variable && !indices && in_.peek() != '=';
    if (!is_new) in_.expect("=");
    const Argument value =
        is_new ? add_variable(name, type, has(annotations, "var_is_introduced"), line) : read_argument();
    const Collection* const many = value.collection.get();
    const bool fits =
        indices ? many != nullptr && many->is_array && indices->low == 1 &&
                      std::max<Value>(indices->high, 0) == std::ssize(many->atoms) + std::ssize(many->sets)
                : type.is_set == (many != nullptr) && (many == nullptr || !many->is_array);
    if (!fits) malformed("the value of " + quote(name) + " does not fit its type", line);
    names_.emplace(name, value);
    const std::span<const Atom> cells = value.atoms();
    if (type.is_variable && type.domain && !type.is_boolean && !is_new)
      keep_within(cells, *type.domain, line);
    for (const Annotation& annotation : annotations)
      add_output(annotation, {name, type.is_boolean, {}, {}}, cells, line);
  }

  /// Only annotations may use it. A range on a value would be a constraint.
  void read_float(std::string_view name, const Type& type, std::span<const Annotation> annotations,
                  uint32_t line) {
    if (has(annotations, "output_var") || has(annotations, "output_array")) refuse_floats(line);
    Annotation value;
    if (in_.accept("=")) {
      if (type.is_bounded_float || in_.peek() == '{') refuse_floats(line);
      value = read_annotation(1);
    }
    if (type.is_variable && !program_.float_variable_line) program_.float_variable_line = line;
    floats_.emplace(name, std::move(value));
  }

  Argument add_variable(std::string_view name, const Type& type, bool is_introduced, uint32_t line) {
    if (program_.variables.size() == limits::kVariables)
      unsupported("there are more than " + std::to_string(limits::kVariables) + " variables", line);
    program_.variables.push_back(
        {name, type.domain.value_or(ValueSet()), line, !type.domain, type.is_boolean, is_introduced});
    return {{std::ssize(program_.variables) - 1, true}};
  }

  void keep_within(std::span<const Atom> cells, const ValueSet& domain, uint32_t line) {
    const Argument set = set_argument(domain);
    for (const Atom cell : cells) program_.calls.push_back({"set_in", {{cell}, set}, line});
  }

  void add_output(const Annotation& annotation, Output output, std::span<const Atom> cells, uint32_t line) {
    if (annotation.name != "output_var" && annotation.name != "output_array") return;
    double size = 1;
    for (const Annotation& list : annotation.parts) {
      for (const Annotation& indices : list.parts) {
        const auto [low, high] = output.index_sets.emplace_back(indices.range.value_or(Interval{1, 0}));
        size *= std::max(static_cast<double>(high) - static_cast<double>(low) + 1, 0.0);
      }
    }
    if (size != static_cast<double>(cells.size()))
      malformed("the output of " + quote(output.name) + " does not fit its size", line);
    output.cells.assign(cells.begin(), cells.end());
    program_.outputs.push_back(std::move(output));
  }

  void read_goal() {
    program_.solve_line = in_.line();
    program_.solve_annotations = read_annotations();
    if (!in_.accept_word("satisfy")) {
      program_.maximizes = in_.accept_word("maximize");
      if (!program_.maximizes && !in_.accept_word("minimize"))
        in_.fail_expecting("satisfy, minimize or maximize");
      const Argument objective = read_scalar();
      if (objective.collection) malformed("the objective is not an integer", in_.line());
      program_.objective = objective.atom;
    }
    in_.expect(";");
    if (!in_.at_end()) in_.fail_expecting("the end of the file after the solve item");
  }

  Scanner in_;
  Program program_;
  std::unordered_map<std::string_view, Argument> names_ = {{"false", {{0}}}, {"true", {{1}}}};
  std::unordered_map<std::string_view, Annotation> floats_;
};

}  // namespace

void Program::ignore(std::string_view annotation, uint32_t line) {
  static const std::unordered_set<std::string_view> kBookkeeping = {"",
                                                                    "add_to_output",
                                                                    "cache_result",
                                                                    "computed_domain",
                                                                    "constraint_name",
                                                                    "defines_var",
                                                                    "doc_comment",
                                                                    "domain_change_constraint",
                                                                    "empty_annotation",
                                                                    "expression_name",
                                                                    "is_defined_var",
                                                                    "is_reverse_map",
                                                                    "maybe_partial",
                                                                    "no_cse",
                                                                    "no_output",
                                                                    "output",
                                                                    "output_array",
                                                                    "output_only",
                                                                    "output_var",
                                                                    "var_is_introduced"};
  if (!kBookkeeping.contains(annotation) && !annotation.starts_with("mzn_") &&
      !annotation.starts_with("ctx_") && !annotation.starts_with("promise_"))
    ignored.emplace(annotation, line);
}

Program parse(std::string_view text) { return Parser(text).run(); }

}  // namespace becc::flatzinc
