#include "backend/api/option_words.hpp"
#include "becc/compiler.h"

// NOLINTNEXTLINE(readability-identifier-naming): C's name
struct becc_compiler {
  std::vector<becc::compiler::Input> inputs;
  std::optional<becc::compiler::Model> model;
  becc::compiler::Options options;
  std::atomic<bool> stop = false;
  becc::compiler::Diagnostic error;
  int error_kind = BECC_NO_FAULT;
  bool is_incomplete = false;  // something that it was given was refused
  std::vector<becc::compiler::Diagnostic> warnings;
};

namespace {

using becc::compiler::Model;

[[noreturn]] void misused(const char* message) { throw becc::Error(becc::Error::Kind::kUsage, message); }

void remember_exception(becc_compiler& compiler) noexcept {
  try {
    try {
      throw;
    } catch (const becc::compiler::SourceError& error) {
      compiler.error = error.diagnostic();
      compiler.error_kind = error.is_unsupported() ? BECC_UNSUPPORTED : BECC_BAD_INPUT;
    } catch (const becc::Error& error) {
      using enum becc::Error::Kind;
      compiler.error = {"", 0, error.what()};
      compiler.error_kind = error.kind() == kStopped ? BECC_STOPPED
                            : error.kind() == kUsage ? BECC_BAD_CALL
                                                     : BECC_BAD_INPUT;
    } catch (const std::exception& error) {
      compiler.error = {"", 0, error.what()};
      compiler.error_kind = BECC_UNSUPPORTED;
    }
  } catch (...) {
    compiler.error = {"", 0, "out of memory"};  // short enough to need none
    compiler.error_kind = BECC_UNSUPPORTED;
  }
}

/// `call` gives a line, or nothing.
template <class Call>
int guarded(becc_compiler* compiler, const Call& call) noexcept {
  if (compiler == nullptr || compiler->is_incomplete) return BECC_ERROR;
  try {
    if constexpr (std::is_void_v<decltype(call())>) {
      call();
      return BECC_OK;
    } else {
      return static_cast<int>(call().number);
    }
  } catch (...) {
    remember_exception(*compiler);
    compiler->is_incomplete = true;
    return BECC_ERROR;
  }
}

template <class Item>
std::span<const Item> items(const Item* first, size_t count) {
  if (first == nullptr && count > 0) misused("a required argument is null");
  return {first, count};
}

std::string text_of(const char* text) { return items(text, 1).data(); }

std::vector<std::string> texts_of(const char* const* texts, size_t count) {
  std::vector<std::string> copies;
  copies.reserve(count);
  for (const char* const text : items(texts, count)) copies.push_back(text_of(text));
  return copies;
}

constexpr const char* kEitherOr = "a compiler takes inputs or a model, not both";

Model& model_of(becc_compiler* compiler) {
  if (!compiler->inputs.empty()) misused(kEitherOr);
  return compiler->model ? *compiler->model : compiler->model.emplace();
}

void add_input(becc_compiler* compiler, becc::compiler::Input input) {
  if (compiler->model) misused(kEitherOr);
  compiler->inputs.push_back(std::move(input));
}

const char* read_diagnostic(const becc::compiler::Diagnostic& diagnostic, const char** file, uint32_t* line) {
  if (file != nullptr) *file = diagnostic.file.c_str();
  if (line != nullptr) *line = diagnostic.line;
  return diagnostic.message.c_str();
}

}  // namespace

becc_compiler* becc_compiler_new() { return new (std::nothrow) becc_compiler; }

void becc_compiler_free(becc_compiler* compiler) { delete compiler; }

int becc_compiler_add_file(becc_compiler* compiler, const char* path, int forbids) {
  return guarded(compiler, [&] { add_input(compiler, {text_of(path), std::nullopt, forbids != 0}); });
}

int becc_compiler_add_text(becc_compiler* compiler, const char* name, const char* text, size_t size,
                           int forbids) {
  return guarded(compiler, [&] {
    const std::span<const char> bytes = items(text, size);
    add_input(compiler, {text_of(name), std::string(bytes.begin(), bytes.end()), forbids != 0});
  });
}

int becc_compiler_add_range(becc_compiler* compiler, const char* name, int64_t low, int64_t high) {
  return guarded(compiler, [&] { return model_of(compiler).variable(text_of(name), low, high); });
}

int becc_compiler_add_values(becc_compiler* compiler, const char* name, const int64_t* values, size_t count) {
  return guarded(compiler, [&] {
    std::vector<becc::ValueRange> domain;
    domain.reserve(count);
    for (const int64_t value : items(values, count)) domain.push_back({value, value});
    return model_of(compiler).variable(text_of(name), std::move(domain));
  });
}

int becc_compiler_add_symbols(becc_compiler* compiler, const char* name, const char* const* symbols,
                              size_t count) {
  return guarded(compiler, [&] {
    return model_of(compiler).symbolic_variable(text_of(name), texts_of(symbols, count));
  });
}

int becc_compiler_add_array(becc_compiler* compiler, const char* name, const size_t* dimensions, size_t rank,
                            int64_t low, int64_t high) {
  return guarded(compiler, [&] {
    const std::span<const size_t> sizes = items(dimensions, rank);
    return model_of(compiler).array(text_of(name), {sizes.begin(), sizes.end()}, {{low, high}});
  });
}

int becc_compiler_add_table(becc_compiler* compiler, const char* const* variables, size_t arity,
                            const int64_t* cells, size_t rows, const int64_t* star, int forbids) {
  return guarded(compiler, [&] {
    return model_of(compiler).table(texts_of(variables, arity), items(cells, rows * arity),
                                    {forbids != 0, star == nullptr ? std::nullopt : std::optional(*star)});
  });
}

int becc_compiler_add_text_table(becc_compiler* compiler, const char* const* variables, size_t arity,
                                 const char* const* cells, size_t rows, int forbids) {
  return guarded(compiler, [&] {
    return model_of(compiler).text_table(texts_of(variables, arity), texts_of(cells, rows * arity),
                                         forbids != 0);
  });
}

int becc_compiler_add_constraint(becc_compiler* compiler, const char* text) {
  return guarded(compiler, [&] { return model_of(compiler).constraint(text_of(text)); });
}

int becc_compiler_add_rule(becc_compiler* compiler, const char* text) {
  return guarded(compiler, [&] { return model_of(compiler).rule(text_of(text)); });
}

int becc_compiler_add_objective(becc_compiler* compiler, int sense, const char* expression) {
  return guarded(compiler, [&] {
    if (sense != BECC_MINIMIZE && sense != BECC_MAXIMIZE)
      misused("the sense is neither to minimize nor maximize");
    return model_of(compiler).objective(
        sense == BECC_MINIMIZE ? becc::Sense::kMinimize : becc::Sense::kMaximize, text_of(expression));
  });
}

int becc_compiler_set_format(becc_compiler* compiler, const char* format) {
  return guarded(compiler, [&] { compiler->options.format = becc::api::format_named(text_of(format)); });
}

int becc_compiler_set_rules(becc_compiler* compiler, const char* when) {
  return guarded(compiler, [&] { compiler->options.rules = becc::api::rules_named(text_of(when)); });
}

int becc_compiler_set_precount(becc_compiler* compiler, double seconds) {
  return guarded(compiler, [&] {
    compiler->options.precount = seconds != 0;
    compiler->options.precount_seconds = seconds;
  });
}

int becc_compiler_set_memory_limit(becc_compiler* compiler, uint64_t bytes) {
  return guarded(compiler, [&] { compiler->options.memory_limit = bytes; });
}

becc_problem* becc_compiler_run(becc_compiler* compiler) {
  if (compiler == nullptr || compiler->is_incomplete) return nullptr;
  becc_problem* loaded = nullptr;
  try {
    becc::compiler::Options& options = compiler->options;
    compiler->warnings.clear();
    options.on_warning = [compiler](const auto& warning) { compiler->warnings.push_back(warning); };
    options.stop = &compiler->stop;
    const becc::Problem problem =
        compiler->model ? compiler->model->compile(options) : compile(compiler->inputs, options);
    loaded = becc_load_memory(problem.bytes().data(), problem.bytes().size());
    if (loaded == nullptr) throw std::runtime_error(becc_error());
  } catch (...) {
    remember_exception(*compiler);
  }
  compiler->stop = false;
  return loaded;
}

void becc_compiler_interrupt(becc_compiler* compiler) {
  if (compiler != nullptr) compiler->stop = true;
}

const char* becc_compiler_error(const becc_compiler* compiler, const char** file, uint32_t* line) {
  static const becc::compiler::Diagnostic kNull{"", 0, "no compiler"};
  return read_diagnostic(compiler == nullptr ? kNull : compiler->error, file, line);
}

int becc_compiler_error_kind(const becc_compiler* compiler) {
  return compiler == nullptr ? BECC_BAD_CALL : compiler->error_kind;
}

const char* becc_compiler_warning(const becc_compiler* compiler, size_t index, const char** file,
                                  uint32_t* line) {
  if (compiler == nullptr || index >= compiler->warnings.size()) return nullptr;
  return read_diagnostic(compiler->warnings[index], file, line);
}
