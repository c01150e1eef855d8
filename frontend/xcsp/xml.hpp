// XML elements that know their lines.
#pragma once

#include <initializer_list>
#include <map>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/text/bytes.hpp"
#include "frontend/text/cursor.hpp"

namespace becc {

class Element;

/// A parsed XML file that can tell the line of everything in it.
class XmlDocument {
 public:
  /// Takes the bytes as stored: compressed or not, in any encoding.
  explicit XmlDocument(Bytes bytes);
  [[nodiscard]] Element root() const;

 private:
  friend class Element;
  void refuse_nul_characters() const;
  [[nodiscard]] uint32_t line_at(ptrdiff_t offset) const;

  Bytes bytes_;
  std::vector<size_t> line_ends_;
  pugi::xml_document tree_;
  mutable std::map<pugi::xml_node, std::string> joined_texts_;  // those that comments or CDATA cut up
};

/// An element, with accessors that refuse whatever the reader would otherwise pass over.
class Element {
 public:
  using Names = std::initializer_list<std::string_view>;

  Element(const XmlDocument& document, pugi::xml_node node) : document_(&document), node_(node) {}

  [[nodiscard]] std::string_view name() const { return node_.name(); }
  [[nodiscard]] std::string tag() const { return "<" + std::string(name()) + ">"; }
  [[nodiscard]] uint32_t line() const { return document_->line_at(node_.offset_debug()); }

  [[nodiscard]] std::optional<std::string_view> attribute(const char* name) const;
  [[nodiscard]] std::string_view required(const char* name) const;
  [[nodiscard]] Value integer(const char* name, Value fallback) const;
  [[nodiscard]] bool flag(const char* name, bool fallback) const;
  /// `id`, `class`, `note` and namespace attributes are always allowed.
  void allow_attributes(std::span<const std::string_view> allowed) const;
  void allow_attributes(Names allowed) const { allow_attributes(std::span(allowed)); }

  [[nodiscard]] bool has_children() const;
  /// The child elements, whatever lies between them.
  [[nodiscard]] std::vector<Element> elements() const;
  /// Refuses text between the children.
  [[nodiscard]] std::vector<Element> children() const;
  [[nodiscard]] std::vector<Element> children(std::string_view name) const;
  /// Refuses a second child of that name.
  [[nodiscard]] std::optional<Element> find(std::string_view name) const;
  [[nodiscard]] Element child(std::string_view name) const;
  void allow_children(std::span<const std::string_view> allowed) const;
  void allow_children(Names allowed) const { allow_children(std::span(allowed)); }

  /// Refuses child elements. Valid as long as the document.
  [[nodiscard]] Cursor text() const;

  [[noreturn]] void fail(const std::string& message) const;
  [[noreturn]] void refuse(const std::string& message) const;

  bool operator<(const Element& other) const { return node_ < other.node_; }

 private:
  /// Refuses text between them.
  template <class Visit>
  void for_each_child(const Visit& visit) const;

  const XmlDocument* document_;
  pugi::xml_node node_;
};

}  // namespace becc
