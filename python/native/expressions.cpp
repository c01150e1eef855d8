// A loop can nest expressions to any depth, so nothing here recurses over them.
#include "python/native/expressions.hpp"

#include <unordered_map>
#include <unordered_set>

#include "python/native/globals.hpp"
#include "python/native/vocabulary.hpp"

namespace becc::python {
namespace {

bool is_a_constant(py::handle term) { return PyLong_Check(term.ptr()) || PyUnicode_Check(term.ptr()); }

/// The node keeps what these return alive.
py::handle field_of(py::handle node, PyObject* name) { return owned(PyObject_GetAttr(node.ptr(), name)); }

std::string_view op_of(py::handle node) {
  static PyObject* const kName = PyUnicode_InternFromString("_op");
  return utf8_of(field_of(node, kName));
}

std::span<PyObject*> items_of(py::handle tuple) {
  return {PySequence_Fast_ITEMS(tuple.ptr()), static_cast<size_t>(PyTuple_GET_SIZE(tuple.ptr()))};
}

std::span<PyObject*> operands_of(py::handle node) {
  static PyObject* const kName = PyUnicode_InternFromString("_operands");
  return items_of(field_of(node, kName));
}

/// Empty if its values are symbols.
std::string_view sort_of(py::handle node) {
  static PyObject* const kName = PyUnicode_InternFromString("_sort");
  const py::handle sort = field_of(node, kName);
  return PyUnicode_Check(sort.ptr()) ? utf8_of(sort) : "";
}

bool is_a_global(py::handle node) {
  const std::span<PyObject*> operands = operands_of(node);
  return operands.empty() ? op_of(node).starts_with("lex") : PyTuple_Check(operands[0]);
}

/// Within an expression a global constraint stands for its definition, which it keeps.
py::handle resolved(py::handle term) {
  return is_a_constant(term) || !is_a_global(term) ? term : py::handle(term.attr("_definition")());
}

bool is_a_leaf(py::handle term) { return is_a_constant(term) || op_of(term) == "variable"; }

class Converter {
 public:
  explicit Converter(Instance& instance) : instance_(instance), builder_(instance) {
    for (VarId id = 0; id < instance.variables.size(); ++id)
      by_name_.emplace(instance.variables[id].name, id);
  }

  /// The parts of a conjunction, so that a global constraint among them stays whole.
  void add_constraint(const StatedExpression& stated) {
    for (std::vector<py::handle> open{stated.root}; !open.empty();) {
      const py::handle part = open.back();
      open.pop_back();
      if (!is_a_constant(part) && !posted_.insert(part.ptr()).second) continue;
      if (!is_a_constant(part) && op_of(part) == "and") {
        open.insert(open.end(), operands_of(part).rbegin(), operands_of(part).rend());
        continue;
      }
      parts_.emplace_back(stated.line, part);
      if (is_a_constant(part) || !is_a_global(part)) {
        count_uses(part);
        continue;
      }
      for (PyObject* const list : operands_of(part)) {
        for (PyObject* const item : items_of(list)) count_uses(item);
      }
    }
  }

  void finish(const StatedExpression& cost, bool maximizes) {
    if (cost.root) count_uses(cost.root);
    for (const auto& [line, part] : parts_) {
      builder_.set_line(line);
      at_line(line, [&, own = part] { post(own); });
    }
    if (!cost.root) return;
    builder_.set_line(cost.line);
    at_line(cost.line, [&] {
      instance_.set_objective({.maximizes = maximizes, .terms = {builder_.defined(convert(cost.root))}},
                              cost.line);
    });
  }

 private:
  struct Node {
    size_t uses = 0;
    std::optional<Term> term;
  };

  void count_uses(py::handle root) {
    for (std::vector<py::handle> open{root}; !open.empty();) {
      const py::handle term = resolved(open.back());
      open.pop_back();
      if (is_a_leaf(term) || nodes_[term.ptr()].uses++ > 0) continue;
      open.insert(open.end(), operands_of(term).begin(), operands_of(term).end());
    }
  }

  void post(py::handle part) {
    if (is_a_constant(part) || !is_a_global(part)) return builder_.post_truth(convert(part).value);
    TermRows lists;
    for (PyObject* const list : operands_of(part)) {
      Terms& terms = lists.emplace_back();
      for (PyObject* const item : items_of(list)) terms.push_back(builder_.defined(convert(item)));
    }
    post_global(op_of(part), std::move(lists), builder_);
  }

  Term leaf(py::handle term) {
    if (PyLong_Check(term.ptr())) return {constant(integer_of(term))};
    if (PyUnicode_Check(term.ptr())) return {constant(instance_.symbols.intern(utf8_of(term))), true};
    const std::string name(utf8_of(operands_of(term)[0]));
    const VarId id = by_name_.at(name);
    const Variable& variable = instance_.variables[id];
    const bool is_boolean = variable.domain->min() >= 0 && variable.domain->max() <= 1;
    if (variable.symbolic != sort_of(term).empty() || (sort_of(term) == "Boolean" && !is_boolean))
      malformed("a later table changes the type of " + quote(name) + "; add the tables first");
    return {Expr::variable(id), instance_.variables[id].symbolic};
  }

  /// The last use takes the term, and the others copy it.
  Term take(py::handle term) {
    if (is_a_leaf(term)) return leaf(term);
    Node& node = nodes_.at(term.ptr());
    if (--node.uses == 0) return std::move(*node.term);
    builder_.make_small(*node.term);
    return *node.term;
  }

  Term convert(py::handle root) {
    for (std::vector<std::pair<py::handle, bool>> open{{resolved(root), false}}; !open.empty();) {
      const auto [term, is_expanded] = open.back();
      open.pop_back();
      if (is_a_leaf(term) || nodes_.at(term.ptr()).term) continue;
      heed_stop();
      const std::span<PyObject*> children = operands_of(term);
      if (!is_expanded) {
        open.emplace_back(term, true);
        for (auto child = children.rbegin(); child != children.rend(); ++child)
          open.emplace_back(resolved(*child), false);
        continue;
      }
      std::vector<Term> operands;
      operands.reserve(children.size());
      for (PyObject* const child : children) operands.push_back(take(resolved(child)));
      nodes_.at(term.ptr()).term =
          builder_.apply(op_of(term), std::move(operands), sort_of(term) == "Boolean");
    }
    return take(resolved(root));
  }

  Instance& instance_;
  TermBuilder builder_;
  std::unordered_map<std::string, VarId> by_name_;
  std::unordered_map<PyObject*, Node> nodes_;
  std::unordered_set<PyObject*> posted_;
  std::vector<std::pair<uint32_t, py::handle>> parts_;
};

/// The owner 0 goes by its name alone.
void check_owner(py::handle variable, const py::dict& owners) {
  const std::span<PyObject*> parts = operands_of(variable);
  PyObject* const owner = PyDict_GetItem(owners.ptr(), parts[0]);
  if (owner == nullptr || (PyObject_IsTrue(parts[1]) != 0 && !py::handle(owner).equal(py::handle(parts[1]))))
    misused(std::string(utf8_of(parts[0])) + " is a variable of another model");
}

}  // namespace

void check_terms(const py::sequence& terms, const py::dict& owners) {
  constexpr size_t kFew = 64;  // remembering the nodes of a small expression would take longer than the rest
  const py::tuple roots = owned(PySequence_Tuple(terms.ptr()));
  std::vector<PyObject*> open{roots.ptr()};
  std::unordered_set<PyObject*> seen;
  for (size_t visits = 0; !open.empty(); ++visits) {
    PyObject* const term = open.back();
    open.pop_back();
    if (PyLong_Check(term)) {
      if (integer_of(term) <= kMinValue) misused(std::to_string(integer_of(term)) + " is too large");
    } else if (PyTuple_Check(term)) {
      open.insert(open.end(), items_of(term).begin(), items_of(term).end());
    } else if (!PyUnicode_Check(term) && op_of(term) == "variable") {
      check_owner(term, owners);
    } else if (!PyUnicode_Check(term) &&
               (visits < kFew || Py_REFCNT(term) == 1 || seen.insert(term).second)) {
      const std::span<PyObject*> operands = operands_of(term);
      open.insert(open.end(), operands.begin(), operands.end());
    }
  }
}

void add_expressions(std::span<const StatedExpression> constraints, const StatedExpression& cost,
                     bool maximizes, Instance& instance) {
  if (constraints.empty() && !cost.root) return;
  Converter converter(instance);
  for (const StatedExpression& each : constraints) converter.add_constraint(each);
  converter.finish(cost, maximizes);
}

}  // namespace becc::python
