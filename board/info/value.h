// A report as a tree, which can be written for people or as JSON.
#pragma once

#include <string>
#include <vector>

namespace vitrine::info {

class Value {
public:
    static Value text(std::string text) { return {Kind::Text, std::move(text)}; }
    static Value number(double number);
    static Value flag(bool flag) { return {Kind::Literal, flag ? "true" : "false"}; }
    static Value list() { return {Kind::List, ""}; }
    // People are shown the summary, if there is one, instead of the members.
    static Value object(std::string summary = "") { return {Kind::Object, std::move(summary)}; }

    Value& add(const Value& element) { return set("", element); }
    Value& set(const std::string& key, const Value& member);

    // Whatever bytes a text holds, the output is printable ASCII with the structure intact.
    std::string toJson(const std::string& indent = "") const;
    std::string toOutline(const std::string& indent = "") const;

private:
    enum class Kind { Text, Literal, List, Object };

    Value(Kind kind, std::string text) : kind_(kind), text_(std::move(text)) {}
    bool isLeaf() const { return kind_ == Kind::Text || !text_.empty(); }
    std::string outlineList(const std::string& indent, size_t column) const;

    Kind kind_;
    std::string text_;
    std::string key_;
    std::vector<Value> children_;
};

}  // namespace vitrine::info
