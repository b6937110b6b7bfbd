#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "scene/node.hpp"

namespace x3drender::scene {

class Animation;

/// The graph at one time. It owns the copies of the nodes that routes change, and shares the rest with the graph.
class Moment {
 public:
  /// `root` is the graph's, or one of `copies`.
  Moment(const Node& root, std::shared_ptr<const std::vector<Node>> copies)
      : root_(&root), copies_(std::move(copies)) {}

  /// A Group of the file's top-level nodes.
  const Node& root() const { return *root_; }

 private:
  const Node* root_;
  std::shared_ptr<const std::vector<Node>> copies_;
};

/// A whole scene as it was read: acyclic, within the limits on nodes and nesting, and never changed afterwards.
class Graph {
 public:
  struct Comment {
    std::string text;
    int line = 0;
  };
  struct Unsupported {
    std::string type_name;
    SourceLocation first;
    size_t count = 0;
  };
  /// The value of a field that names files, and the file in which it was written.
  struct Link {
    Value urls;
    const std::string* file = nullptr;
  };
  /// What a reader fills in. Items of a deque stay where they are, so the nodes can point at them.
  struct Parts {
    std::deque<Node> nodes;
    std::deque<NodeType> unknown_types;
    std::deque<std::string> names;  // of files, and of unknown types
    const Node* root = nullptr;
    std::shared_ptr<const Animation> animation;  // null if nothing moves
    std::vector<Comment> comments;
    std::vector<Unsupported> unsupported;
    std::vector<Link> links;
  };
  explicit Graph(std::unique_ptr<const Parts> parts) : parts_(std::move(parts)) {}

  /// The values as written, before any route has run.
  const Node& root() const { return *parts_->root; }
  /// A pure function of the time, so that any frame of an animation can be drawn alone.
  Moment at(double seconds) const;
  /// Whether two moments can differ.
  bool is_animated() const { return parts_->animation != nullptr; }
  /// The TimeSensors that start by themselves, if two moments can differ.
  std::span<const Node* const> clocks() const;

  /// The main file's comments. Consecutive lines of `#` comments make one.
  const std::vector<Comment>& comments() const { return parts_->comments; }
  const std::vector<Unsupported>& unsupported() const { return parts_->unsupported; }
  /// Of every node but Anchor, drawn or not.
  const std::vector<Link>& links() const { return parts_->links; }

 private:
  std::unique_ptr<const Parts> parts_;
};

}  // namespace x3drender::scene
