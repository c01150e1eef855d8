#include <condition_variable>
#include <thread>

#include "backend/api/compilation.hpp"
#include "backend/api/option_words.hpp"
#include "python/native/ctrl_c.hpp"
#include "python/native/model.hpp"
#include "python/native/vocabulary.hpp"

namespace becc::python {
namespace {

using compiler::Options;

/// Sets the flag after that time, unless the thread is dropped first.
std::jthread timer_for(std::atomic<bool>& flag, double seconds) {
  static constexpr double kEndless = 1e9;
  return std::jthread([&flag, seconds](const std::stop_token& dropped) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    const std::chrono::duration<double> time(std::min(seconds, kEndless));
    std::condition_variable_any().wait_for(lock, dropped, time, [] { return false; });
    flag = true;
  });
}

/// The problem, and the warnings.
template <class Compile>
py::tuple compiled_by(Options options, std::optional<double> seconds, const Compile& compile) {
  std::atomic<bool> stop = false;
  std::vector<compiler::Diagnostic> warnings;
  const std::jthread timer = seconds ? timer_for(stop, *seconds) : std::jthread();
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
  return compiled_by(options, std::nullopt,
                     [&](const Options& own) { return compiler::compile(inputs, own); });
}

/// `seconds` is None or a limit.
py::tuple compile_model(const ModelStatements& model, const Options& options, bool wants_one_solution,
                        std::optional<double> seconds) {
  return compiled_by(options, seconds, [&](const Options& own) {
    return api::compile_unit(
        [&] {
          return Unit{model.instance(), std::monostate()};
        },
        own, wants_one_solution);
  });
}

}  // namespace

void bind_compiler(py::module_& module) {
  py::class_<Options>(module, "Options").def(py::init(&options_of));
  module.def("compile", compile_given);
  module.def("compile_model", compile_model);
}

}  // namespace becc::python
