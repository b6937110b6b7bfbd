#include "readers/vrml1/separator.hpp"

#include <utility>

#include "x3drender/transforms.hpp"

namespace x3drender::readers::vrml1 {

void Separator::add(Statement statement) {
  if (separator_from_local != separator_from_run_) end_run();
  separator_from_run_ = separator_from_local;
  (separator_from_run_ == Matrix4{} ? scope_ : run_).push_back(std::move(statement));
}

void Separator::end_run() {
  if (run_.empty()) return;
  const int line = run_.front().line;
  if (!is_finite(separator_from_run_)) {
    translation_.context().warn(
        "shapes beyond reach", line,
        "the transformations before this node multiply to too large a number, so it is left out");
    return run_.clear();
  }
  std::array<double, 16> columns{};
  for (int i = 0; i < 16; ++i) columns[i] = separator_from_run_(i % 4, i / 4);
  scope_.push_back(Draft("MatrixTransform", line, translation_.document(), translation_.context())
                       .value("matrix", Value::copy_of(columns))
                       .children(std::exchange(run_, {}))
                       .done());
}

void Separator::add_light(Statement light) {
  end_run();
  if (scope_.size() > lights_in_scope_) {
    outer_scopes_.push_back(std::exchange(scope_, {}));
    translation_.context().enforce(&Limits::nesting, outer_scopes_.size(), light.line);
    lights_in_scope_ = 0;
  }
  scope_.push_back(std::move(light));
  ++lights_in_scope_;
}

Statement Separator::finish() && {
  end_run();
  const auto group = [&] { return translation_.draft("Group", node_).children(std::exchange(scope_, {})).done(); };
  const bool has_lights = lights_in_scope_ > 0;
  for (; !outer_scopes_.empty(); outer_scopes_.pop_back()) {
    outer_scopes_.back().push_back(group());
    scope_ = std::move(outer_scopes_.back());
  }
  // A lone child needs no group around it, unless it is a light or the group's name needs a place.
  const bool is_lone = scope_.size() == 1 && !has_lights &&
                       (node_.name.empty() || (scope_[0].kind == Statement::Kind::kNode && scope_[0].name.empty()));
  Statement result = is_lone ? std::move(scope_[0]) : group();
  if (!node_.name.empty()) result.name = node_.name;
  return result;
}

}  // namespace x3drender::readers::vrml1
