#include "board/info/value.h"

#include <cmath>
#include <cstdio>

namespace vitrine::info {
namespace {

constexpr size_t kOutlineWidth = 100;

// Bytes beyond ASCII are taken as Latin-1: an EDID promises nothing better.
std::string escaped(const std::string& text, bool json) {
    std::string out;
    for (const unsigned char byte : text) {
        if (byte < ' ' || byte > '~') {
            char code[8];
            std::snprintf(code, sizeof code, json ? "\\u%04x" : "\\x%02x", byte);
            out += code;
            continue;
        }
        if (json && (byte == '"' || byte == '\\')) out += '\\';
        out += char(byte);
    }
    return out;
}

std::string quoted(const std::string& text) { return '"' + escaped(text, true) + '"'; }

}  // namespace

Value Value::number(double number) {
    char text[32];
    std::snprintf(text, sizeof text, "%.15g", std::round(number * 1000) / 1000);
    return {Kind::Literal, std::isfinite(number) ? text : "null"};
}

Value& Value::set(const std::string& key, const Value& member) {
    children_.push_back(member);
    children_.back().key_ = key;
    return *this;
}

std::string Value::toJson(const std::string& indent) const {
    if (kind_ == Kind::Text) return quoted(text_);
    if (kind_ == Kind::Literal) return text_;
    const bool isObject = kind_ == Kind::Object;
    // What has a summary is small enough for one line.
    const std::string lineBreak = isLeaf() ? "" : "\n" + indent;
    std::string out = isObject ? "{" : "[";
    for (const Value& child : children_) {
        if (&child != &children_.front()) out += ",";
        out += lineBreak + (isLeaf() ? " " : "  ");
        if (isObject) out += quoted(child.key_) + ": ";
        out += child.toJson(indent + "  ");
    }
    if (!children_.empty()) out += isLeaf() ? " " : lineBreak;
    return out + (isObject ? "}" : "]");
}

std::string Value::toOutline(const std::string& indent) const {
    std::string out;
    for (const Value& child : children_) {
        const std::string label = indent + child.key_ + ":";
        out += label;
        if (child.isLeaf()) {
            out += " " + escaped(child.text_, false) + "\n";
        } else if (child.kind_ == Kind::Object) {
            out += "\n" + child.toOutline(indent + "  ");
        } else {
            out += child.outlineList(indent + "  ", label.size());
        }
    }
    return out;
}

std::string Value::outlineList(const std::string& indent, size_t column) const {
    if (children_.empty()) return " none\n";
    std::string out;
    if (!children_.front().isLeaf()) {
        for (const Value& child : children_) out += child.toOutline(indent + "  ").replace(indent.size(), 1, "-");
        return "\n" + out;
    }
    for (const Value& child : children_) {
        const std::string word = " " + escaped(child.text_, false) + (&child == &children_.back() ? "\n" : ",");
        if (column + word.size() > kOutlineWidth) {
            out += "\n" + indent + " ";
            column = indent.size() + 1;
        }
        out += word;
        column += word.size();
    }
    return out;
}

}  // namespace vitrine::info
