#include "backend/api/option_words.hpp"
#include "python/native/ctrl_c.hpp"
#include "python/native/exclusive.hpp"
#include "python/native/rows.hpp"
#include "python/native/vocabulary.hpp"

namespace becc::python {
namespace {

using compiler::Options;
using SharedModel = Exclusive<compiler::Model>;
using Names = std::vector<std::string>;

/// The problem, and the warnings.
template <class Compile>
py::tuple compiled_by(Options options, const Compile& compile) {
  std::atomic<bool> stop = false;
  std::vector<compiler::Diagnostic> warnings;
  options.stop = &stop;
  options.on_warning = [&](const compiler::Diagnostic& warning) { warnings.push_back(warning); };
  Problem problem = without_gil([&] { stop = true; }, [&] { return compile(options); });
  py::list remarks;
  for (const auto& [file, line, message] : warnings)
    remarks.append(py::make_tuple(message_text(message), path_text(file), line));
  return py::make_tuple(std::make_shared<Vocabulary>(std::move(problem)), remarks);
}

Options options_of(std::string_view format, std::string_view rules, bool precount, double seconds,
                   uint64_t memory_limit) {
  return {api::format_named(format), api::rules_named(rules), precount, seconds, memory_limit};
}

py::tuple compile_given(const py::list& given, const Options& options) {
  std::vector<compiler::Input> inputs(given.size());
  for (size_t index = 0; index < inputs.size(); ++index) {
    compiler::Input& input = inputs[index];
    std::tie(input.name, input.text, input.forbids) =
        given[index].cast<std::tuple<std::string, std::optional<std::string>, bool>>();
  }
  return compiled_by(options, [&](const Options& own) { return compiler::compile(inputs, own); });
}

uint32_t add_array(SharedModel& model, std::string name, std::vector<size_t> shape, const py::list& spans) {
  std::vector<ValueRange> domain;
  domain.reserve(spans.size());
  for (const py::handle span : spans)
    domain.push_back({integer_of(span[py::int_(0)]), integer_of(span[py::int_(1)])});
  return model.use()->array(std::move(name), std::move(shape), std::move(domain)).number;
}

uint32_t add_symbolic(SharedModel& model, std::string name, const py::iterable& given) {
  Names symbols;
  for (const py::handle symbol : given) symbols.emplace_back(utf8_of(symbol));
  return model.use()->symbolic_variable(std::move(name), std::move(symbols)).number;
}

uint32_t add_rows(SharedModel& model, Names names, const py::iterable& rows, bool forbids, py::handle star) {
  auto [cells, options] = encode_rows(names, rows, optional_integer_of(star));
  options.forbids = forbids;
  return model.use()->table(std::move(names), cells, std::move(options)).number;
}

/// The cells are a contiguous array of int64.
uint32_t add_integers(SharedModel& model, Names names, const py::buffer& cells, bool forbids,
                      py::handle star) {
  const py::buffer_info view = cells.request();
  if (view.itemsize != sizeof(Value) || PyBuffer_IsContiguous(view.view(), 'C') == 0)
    throw py::type_error("the cells are not a contiguous array of int64");
  const compiler::TableOptions options{forbids, optional_integer_of(star)};
  const SharedModel::Use own = model.use();
  const WithoutGil released;
  return own
      ->table(std::move(names), {static_cast<const Value*>(view.ptr), static_cast<size_t>(view.size)},
              options)
      .number;
}

}  // namespace

void bind_compiler(py::module_& module) {
  py::class_<Options>(module, "Options").def(py::init(&options_of));
  module.def("compile", compile_given);
  py::class_<SharedModel>(module, "Model")
      .def(py::init<>())
      .def("symbolic_variable", add_symbolic)
      .def("array", add_array)
      .def("table_of_rows", add_rows)
      .def("table_of_integers", add_integers)
      .def("constraint", [](SharedModel& model,
                            std::string text) { return model.use()->constraint(std::move(text)).number; })
      .def("rule",
           [](SharedModel& model, std::string text) { return model.use()->rule(std::move(text)).number; })
      .def("objective",
           [](SharedModel& model, bool maximizes, std::string expression) {
             return model.use()
                 ->objective(maximizes ? Sense::kMaximize : Sense::kMinimize, std::move(expression))
                 .number;
           })
      .def("compile", [](SharedModel& model, const Options& options) {
        const SharedModel::Use own = model.use();
        return compiled_by(options, [&](const Options& chosen) { return own->compile(chosen); });
      });
}

}  // namespace becc::python
