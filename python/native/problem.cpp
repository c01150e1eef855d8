#include <algorithm>

#include "backend/atomic_file.hpp"
#include "python/native/vocabulary.hpp"

namespace becc::python {
namespace {

template <class Load>
SharedVocabulary loaded_by(const Load& load) {
  return std::make_shared<Vocabulary>([&] {
    const WithoutGil released;
    return load();
  }());
}

py::list constrained_names(const Vocabulary& words) {
  py::list names;
  for (size_t variable = 0; variable < words.problem().variable_count(); ++variable) {
    if (words.problem().is_constrained(variable)) names.append(words.name(variable));
  }
  return names;
}

py::list declared_domain(Vocabulary& words, py::handle name) {
  const size_t variable = words.variable(name);
  return words.ranges(variable, words.problem().declared_domain(variable));
}

py::list concrete_names(const Vocabulary& words) {
  py::list names;
  for (const size_t variable : words.problem().concrete_variables()) names.append(words.name(variable));
  return names;
}

/// A decimal variable stands in for a list that the source does not have.
py::tuple stored_prices(Vocabulary& words, const std::string& name) {
  const Problem& problem = words.problem();
  std::optional<DecimalPrices> found;
  for (size_t variable = 0; variable < problem.variable_count(); ++variable) {
    if (problem.name(variable) == name && std::ranges::count(problem.price_lists(), name) == 0)
      found = problem.numbers(variable);
  }
  if (!found) found = problem.prices(name);
  py::list prices;
  for (const auto [variable, value, amount] : found->prices)
    prices.append(py::make_tuple(words.name(variable), words.python_value(variable, value), amount));
  return py::make_tuple(prices, found->places);
}

py::object sense_of(const Vocabulary& words) {
  const std::optional<Sense> sense = words.problem().sense();
  if (!sense) return py::none();
  return py::str(sense == Sense::kMinimize ? "minimize" : "maximize");
}

}  // namespace

void bind_problem(py::module_& module) {
  py::class_<Vocabulary, SharedVocabulary>(module, "Problem")
      .def("names", &Vocabulary::names)
      .def("constrained_names", constrained_names)
      .def("concrete_names", concrete_names)
      .def("prices", stored_prices)
      .def("sense", sense_of)
      .def("has_graph", [](const Vocabulary& words) { return words.problem().has_graph(); })
      .def("has_rules", [](const Vocabulary& words) { return words.problem().has_rules(); })
      .def("domain", declared_domain)
      .def("describe", [](const Vocabulary& words) { return words.problem().describe(); })
      .def("to_bytes", [](const Vocabulary& words) {
        const std::span<const std::byte> bytes = words.problem().bytes();
        return py::bytes(reinterpret_cast<const char*>(bytes.data()), bytes.size());
      });
  module.def("load", [](const std::string& path) { return loaded_by([&] { return Problem::load(path); }); });
  module.def("write_file", [](const std::string& path, const py::bytes& content) {
    const std::string_view view = content;
    const WithoutGil released;
    write_atomically(path, std::as_bytes(std::span(view)));
  });
  module.def("from_bytes", [](const py::bytes& data) {
    const std::string_view view = data;
    return loaded_by([&] { return Problem::from_memory(std::as_bytes(std::span(view))); });
  });
}

}  // namespace becc::python
