#include "frontend/xcsp/xml.hpp"

#include <algorithm>
#include <charconv>

#include "frontend/text/error.hpp"

namespace becc {
namespace {

bool is_element(pugi::xml_node node) { return node.type() == pugi::node_element; }

template <class Names = Element::Names>
bool is_among(std::string_view name, Names names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

}  // namespace

XmlDocument::XmlDocument(Bytes bytes) : bytes_(to_utf8(std::move(bytes))) {
  // Lines are indexed first, because parsing in place overwrites some line ends.
  const std::string_view text = bytes_.view();
  for (size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n', end + 1)) {
    line_ends_.push_back(end);
  }
  refuse_nul_characters();
  // Parsing in place overwrites the last character, and loses it if it is text.
  bytes_.append(' ');
  // Blank text is kept, since it separates the numbers in `1<!-- --> <!-- -->2`.
  constexpr unsigned kFlags =
      pugi::parse_cdata | pugi::parse_escapes | pugi::parse_ws_pcdata | pugi::parse_fragment;
  const pugi::xml_parse_result result =
      tree_.load_buffer_inplace(bytes_.span().data(), bytes_.span().size(), kFlags, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) malformed(std::string("malformed XML: ") + result.description(), line_at(result.offset));
  if (tree_.document_element().empty()) malformed("malformed XML: there is no element", 1);
  for (const pugi::xml_node node : tree_.children()) {
    if (node == tree_.document_element()) continue;
    if (is_element(node)) Element(*this, node).fail("malformed XML: a second root element");
    if (Cursor stray(node.value(), line_at(node.offset_debug())); !stray.at_end())
      stray.fail("malformed XML: text outside the root element");
  }
}

/// The parser would take a NUL, written or referred to, as the end of the text, and lose the rest.
void XmlDocument::refuse_nul_characters() const {
  const std::string_view text = bytes_.view();
  size_t position = text.find('\0');
  for (size_t at = text.find("&#"); at < position; at = text.find("&#", at + 1)) {
    const bool hexadecimal = text.substr(at).starts_with("&#x");
    uint32_t code = 1;
    const auto parsed = std::from_chars(text.data() + at + (hexadecimal ? 3 : 2), text.data() + text.size(),
                                        code, hexadecimal ? 16 : 10);
    if (code == 0 || parsed.ec == std::errc::result_out_of_range) position = at;
  }
  if (position != std::string_view::npos)
    malformed("malformed XML: an invalid character", line_at(static_cast<ptrdiff_t>(position)));
}

Element XmlDocument::root() const { return {*this, tree_.document_element()}; }

uint32_t XmlDocument::line_at(ptrdiff_t offset) const {
  const auto end = std::lower_bound(line_ends_.begin(), line_ends_.end(), static_cast<size_t>(offset));
  return static_cast<uint32_t>(end - line_ends_.begin()) + 1;
}

std::optional<std::string_view> Element::attribute(const char* name) const {
  const pugi::xml_attribute found = node_.attribute(name);
  if (found.empty()) return std::nullopt;
  for (auto later = found.next_attribute(); !later.empty(); later = later.next_attribute()) {
    if (std::string_view(later.name()) == name)
      fail("malformed XML: " + tag() + " has " + quote(name) + " twice");
  }
  std::string_view value = found.value();
  while (!value.empty() && is_blank(value.front())) value.remove_prefix(1);
  while (!value.empty() && is_blank(value.back())) value.remove_suffix(1);
  return value;
}

std::string_view Element::required(const char* name) const {
  if (const auto value = attribute(name)) return *value;
  fail(tag() + " lacks the attribute " + quote(name));
}

Value Element::integer(const char* name, Value fallback) const {
  const auto text = attribute(name);
  if (!text) return fallback;
  Cursor cursor(*text, line());
  const Value value = cursor.integer();
  cursor.expect_end();
  return value;
}

bool Element::flag(const char* name, bool fallback) const {
  const auto text = attribute(name);
  if (!text) return fallback;
  if (!is_among(*text, {"true", "false"})) fail(quote(name) + " must be true or false, not " + quote(*text));
  return *text == "true";
}

void Element::allow_attributes(std::span<const std::string_view> allowed) const {
  for (const pugi::xml_attribute attribute : node_.attributes()) {
    const std::string_view name = attribute.name();
    const bool decorates =
        is_among(name, {"id", "class", "note"}) || name.starts_with("xml") || name.starts_with("xsi:");
    if (!decorates && !is_among(name, allowed)) {
      refuse("the attribute " + quote(name) + " of " + tag() + " is not supported");
    }
  }
}

bool Element::has_children() const { return !node_.find_child(is_element).empty(); }

std::vector<Element> Element::elements() const {
  std::vector<Element> elements;
  for (const pugi::xml_node node : node_.children()) {
    if (is_element(node)) elements.emplace_back(*document_, node);
  }
  return elements;
}

template <class Visit>
void Element::for_each_child(const Visit& visit) const {
  for (pugi::xml_node node = node_.first_child(); !node.empty(); node = node.next_sibling()) {
    if (is_element(node)) {
      visit(Element(*document_, node));
    } else if (!std::ranges::all_of(std::string_view(node.value()), is_blank)) {
      Cursor(node.value(), document_->line_at(node.offset_debug())).fail_expecting("an element in " + tag());
    }
  }
}

std::vector<Element> Element::children() const {
  std::vector<Element> elements;
  for_each_child([&](const Element& child) { elements.push_back(child); });
  return elements;
}

std::vector<Element> Element::children(std::string_view name) const {
  std::vector<Element> elements = children();
  std::erase_if(elements, [&](const Element& element) { return element.name() != name; });
  return elements;
}

std::optional<Element> Element::find(std::string_view name) const {
  std::optional<Element> found;
  for_each_child([&](const Element& child) {
    if (child.name() != name) return;
    if (found) child.fail(tag() + " has a second " + child.tag());
    found = child;
  });
  return found;
}

Element Element::child(std::string_view name) const {
  if (const auto found = find(name)) return *found;
  fail(tag() + " lacks <" + std::string(name) + ">");
}

void Element::allow_children(std::span<const std::string_view> allowed) const {
  for_each_child([&](const Element& child) {
    if (!is_among(child.name(), allowed)) child.refuse(child.tag() + " in " + tag() + " is not supported");
  });
}

Cursor Element::text() const {
  if (const pugi::xml_node nested = node_.find_child(is_element); !nested.empty()) {
    const Element element(*document_, nested);
    element.refuse(element.tag() + " in " + tag() + " is not supported");
  }
  const pugi::xml_node first = node_.first_child();
  if (first.empty()) return Cursor("", line());
  const uint32_t first_line = document_->line_at(first.offset_debug());
  if (first.next_sibling().empty()) return Cursor(first.value(), first_line);

  auto [entry, is_new] = document_->joined_texts_.try_emplace(node_);
  std::string& joined = entry->second;
  uint32_t current_line = first_line;
  for (pugi::xml_node piece = first; is_new && !piece.empty(); piece = piece.next_sibling()) {
    const std::string_view text = piece.value();
    // Put back the lines that a comment took, unless that could cut a token in two.
    if (joined.empty() || is_blank(joined.back()) || (!text.empty() && is_blank(text.front()))) {
      for (; current_line < document_->line_at(piece.offset_debug()); ++current_line) joined += '\n';
    }
    joined += text;
    current_line += static_cast<uint32_t>(std::count(text.begin(), text.end(), '\n'));
  }
  return Cursor(joined, first_line);
}

void Element::fail(const std::string& message) const { malformed(message, line()); }

void Element::refuse(const std::string& message) const { unsupported(message, line()); }

}  // namespace becc
