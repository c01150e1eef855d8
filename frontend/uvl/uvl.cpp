#include "frontend/uvl/uvl.hpp"

#include <filesystem>

#include "frontend/text/cursor.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/text/unicode.hpp"
#include "frontend/uvl/attributes.hpp"

namespace becc {
namespace uvl {
namespace {

using features::Feature;
using features::Group;
using infix::Token;
using infix::Tokens;

bool is_group_keyword(const Token& token) {
  return token.is("mandatory") || token.is("optional") || token.is("or") || token.is("alternative");
}

size_t read_size(Tokens& tokens) {
  if (tokens.peek().kind != Token::Kind::kWord) tokens.fail_expecting("a number");
  const Token token = tokens.take();
  Cursor cursor(token.text, token.line);
  const Value size = cursor.integer();
  cursor.expect_end();
  return static_cast<size_t>(size);
}

/// After its opening bracket.
features::Cardinality read_cardinality(Tokens& tokens) {
  features::Cardinality bounds;
  bounds.least = bounds.most = read_size(tokens);
  if (tokens.accept("..")) bounds.most = tokens.accept("*") ? features::Cardinality::kAny : read_size(tokens);
  if (bounds.most < bounds.least) malformed("this cardinality runs backwards", tokens.peek().line);
  tokens.expect("]");
  return bounds;
}

Group read_group_kind(Tokens& tokens) {
  if (tokens.accept("mandatory")) return {.is_mandatory = true};
  if (tokens.accept("optional")) return {};
  if (tokens.accept("or")) return {{.least = 1}};
  if (tokens.accept("alternative")) return {{1, 1}};
  if (!tokens.accept("["))
    tokens.fail_expecting("mandatory, optional, or, alternative or a cardinality such as [1..2]");
  return {read_cardinality(tokens)};
}

Feature::Type read_type(Tokens& tokens) {
  if (!tokens.peek(1).is_name() || tokens.peek(1).is("cardinality") || tokens.accept("Boolean"))
    return Feature::Type::kBoolean;
  if (tokens.accept("Integer")) return Feature::Type::kInteger;
  if (tokens.accept("Real")) return Feature::Type::kReal;
  return tokens.accept("String") ? Feature::Type::kString : Feature::Type::kBoolean;
}

/// What a model and all that it imports have in common.
struct Project {
  bool may_import;
  Instance instance = {};
  std::vector<features::Formula> formulas = {};
  uint32_t lines = 0;  // in the files so far
  size_t bytes = 0;
  std::vector<std::filesystem::path> open_files = {};
};

class ModelReader {
 public:
  /// All its names get the prefix. `depth` is that of its root in the whole tree.
  ModelReader(Project& project, std::string_view text, const std::string& file, std::string prefix,
              size_t depth)
      : project_(project),
        file_(file),
        prefix_(std::move(prefix)),
        depth_(depth),
        first_line_(project.lines + 1),
        lines_(register_file(project, text, file), first_line_) {}

  Feature read() && {
    std::string_view margin = lines_.indent();
    while (!lines_.at_end()) {
      heed_stop();
      if (lines_.indent() != margin) refuse_indent();
      read_section(margin);
    }
    if (!root_) malformed("there are no features", first_line_);
    for (const Import& each : imports_) {
      if (!each.is_used)
        project_.instance.doubt(
            each.line, "no feature refers to the import " + quote(each.alias) + ", so it has no effect");
    }
    for (infix::Phrase& phrase : formulas_in_attributes_) add_formula(std::move(phrase));
    return std::move(*root_);
  }

 private:
  struct Import {
    std::string path;
    std::string alias;
    uint32_t line;
    bool is_used = false;
  };

  static std::string_view register_file(Project& project, std::string_view text, const std::string& file) {
    project.instance.files.push_back({file, project.lines});
    project.lines += static_cast<uint32_t>(std::ranges::count(text, '\n')) + 1;
    return text;
  }

  [[noreturn]] void refuse_indent() const {
    malformed("this indentation matches no line above; are tabs and spaces mixed?", lines_.line());
  }

  /// Calls `read_child` for each of the lines directly below one with that indentation.
  template <class ReadChild>
  void for_each_child(std::string_view outer, const ReadChild& read_child) {
    const auto is_inside = [&] {
      return !lines_.at_end() && lines_.indent().size() > outer.size() && lines_.indent().starts_with(outer);
    };
    for (const std::string_view inner = lines_.indent(); is_inside(); read_child()) {
      heed_stop();
      if (lines_.indent() != inner) refuse_indent();
    }
  }

  void read_section(std::string_view& margin) {
    Tokens tokens = lines_.tokens();
    const Token keyword = tokens.peek();
    if (!tokens.accept("namespace")) {
      if (!tokens.accept("include") && !tokens.accept("imports") && !tokens.accept("features") &&
          !tokens.accept("constraints"))
        tokens.fail_expecting("namespace, include, imports, features or constraints");
      tokens.expect_end();
    }
    lines_.advance();
    // Stray blanks before the first word set no margin.
    if (std::exchange(is_first_section_, false) &&
        (!lines_.indent().starts_with(margin) || (lines_.indent() == margin && !keyword.is("namespace"))))
      margin = "";
    if (keyword.is("namespace")) return;
    if (keyword.is("include")) return for_each_child(margin, [&] { read_level(); });
    if (keyword.is("imports")) return for_each_child(margin, [&] { read_import(); });
    if (keyword.is("features")) return for_each_child(margin, [&] { read_root(); });
    // Their indentation means nothing.
    for (; !lines_.at_end() && (lines_.indent() != margin || !lines_.tokens().peek().is("features"));
         lines_.advance()) {
      heed_stop();
      Tokens formula = lines_.tokens();
      add_formula(read_phrase(formula, infix::Dialect::kUvl));
      formula.expect_end();
      project_.formulas.back().line = lines_.line();
      project_.instance.product_line.rule_texts[lines_.line()] = lines_.text();
    }
  }

  void add_formula(infix::Phrase phrase) {
    const uint32_t line = phrase.line;
    project_.formulas.push_back({std::move(phrase), line, prefix_});
  }

  void read_level() {
    const Token level = lines_.tokens().peek();
    const std::string_view major = level.text.substr(0, level.text.find('.'));
    if (major != "Boolean" && major != "Arithmetic" && major != "Type")
      malformed("UVL has no level " + quote(major), level.line);
    lines_.advance();
  }

  void read_import() {
    Tokens tokens = lines_.tokens();
    const auto name = [&] {
      if (!tokens.peek().is_name()) tokens.fail_expecting("the name of a model");
      return read_reference(tokens);
    };
    const std::string path = name();
    const std::string alias = tokens.accept("as") ? name() : path;
    tokens.expect_end();
    if (std::ranges::count(imports_, alias, &Import::alias) > 0)
      malformed(quote(alias) + " is imported twice", lines_.line());
    imports_.push_back({path, alias, lines_.line()});
    lines_.advance();
  }

  /// The path has a dot for each slash, so it cannot lead out of the model's folder.
  [[nodiscard]] std::filesystem::path locate(const Import& import) const {
    std::string relative = import.path;
    if (relative.starts_with('.') || relative.find('/') != std::string::npos)
      malformed(quote(relative) + " is not the name of a model", import.line);
    if (!project_.may_import) unsupported("imports need a model that is read from a file", import.line);
    std::ranges::replace(relative, '.', '/');
    const std::filesystem::path path = std::filesystem::path(file_).parent_path() / (relative + ".uvl");
    std::error_code unreadable;
    if (!std::filesystem::is_regular_file(path, unreadable))
      malformed("there is no file " + path.string() + " to import", import.line);
    if (std::ranges::count(project_.open_files, path) > 0)
      malformed(quote(import.path) + " imports itself", import.line);
    if (project_.instance.files.size() >= limits::kImports || project_.bytes > limits::kDecompressedBytes)
      unsupported("the imports pass " + std::to_string(limits::kImports) + " files or 400 MiB", import.line);
    return path;
  }

  Feature read_imported(Import& import, size_t depth) {
    const std::filesystem::path path = locate(import);
    import.is_used = true;
    const auto [text, guessed_at] =
        in_file(path.string(), [&] { return to_plain_text(Bytes::read(path.string())); });
    if (guessed_at != 0) project_.instance.doubt(project_.lines + guessed_at, PlainText::kGuess);
    project_.bytes += text.view().size();
    project_.open_files.push_back(path);
    Feature root =
        ModelReader(project_, text.view(), path.string(), prefix_ + import.alias + ".", depth + 1).read();
    project_.open_files.pop_back();
    return root;
  }

  void read_root() {
    if (root_) malformed("a feature model has only one root", lines_.line());
    root_ = read_feature(depth_);
  }

  /// An imported model's root, if the name refers to one.
  Feature feature_named(const std::string& name, size_t depth) {
    Import* import = nullptr;
    for (Import& each : imports_) {
      if (name.starts_with(each.alias + ".") &&
          (import == nullptr || each.alias.size() > import->alias.size()))
        import = &each;
    }
    if (import == nullptr) return {prefix_ + name, lines_.line()};
    Feature root = read_imported(*import, depth);
    if (root.name != prefix_ + name)
      malformed(
          "the root of that model is " + quote(root.name.substr(prefix_.size())) + ", not " + quote(name),
          lines_.line());
    return root;
  }

  Feature read_feature(size_t depth) {
    if (depth > limits::kNesting)
      unsupported("features are nested more than " + std::to_string(limits::kNesting) + " deep",
                  lines_.line());
    Tokens tokens = lines_.tokens();
    const Feature::Type type = read_type(tokens);
    if (tokens.peek().is("constraints"))
      malformed("'constraints' is indented like a feature; move it to the margin, or put it in quotes",
                lines_.line());
    if (!tokens.peek().is_name() || tokens.peek().text.empty() || is_group_keyword(tokens.peek()))
      tokens.fail_expecting("a feature");
    Feature feature = feature_named(read_reference(tokens), depth);
    if (type != Feature::Type::kBoolean) feature.type = type;
    if (tokens.accept("cardinality")) {
      tokens.expect("[");
      feature.clones = read_cardinality(tokens);
    }
    if (tokens.accept("{"))
      std::ranges::move(read_attributes(tokens, feature), std::back_inserter(formulas_in_attributes_));
    tokens.expect_end();
    const std::string_view indent = lines_.indent();
    lines_.advance();
    for_each_child(indent, [&] { feature.groups.push_back(read_group(depth)); });
    return feature;
  }

  Group read_group(size_t depth) {
    Tokens tokens = lines_.tokens();
    Group group = read_group_kind(tokens);
    group.line = lines_.line();
    tokens.expect_end();
    const std::string_view indent = lines_.indent();
    lines_.advance();
    for_each_child(indent, [&] { group.members.push_back(read_feature(depth + 1)); });
    if (group.members.empty()) malformed("this group has no features", group.line);
    return group;
  }

  Project& project_;
  std::string file_;
  std::string prefix_;
  size_t depth_;
  uint32_t first_line_;
  infix::Lines lines_;
  bool is_first_section_ = true;
  std::vector<Import> imports_;
  std::optional<Feature> root_;
  std::vector<infix::Phrase> formulas_in_attributes_;
};

}  // namespace
}  // namespace uvl

Instance read_uvl(std::string_view text, const SourceFile& file) {
  uvl::Project project{file.is_on_disk};
  try {
    features::Feature root = uvl::ModelReader(project, text, file.name, "", 0).read();
    features::add_feature_model({std::move(root), std::move(project.formulas)}, project.instance);
  } catch (const InputError& error) {
    project.instance.blame(error);
  }
  return std::move(project.instance);
}

}  // namespace becc
