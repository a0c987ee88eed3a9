// SPDX-License-Identifier: MIT
// The red-black tree of std::map and std::set, which libstdc++ keeps in its compiled library. The header node
// is red; its parent is the root, and its children are the first and the last node. Mirror cases share their
// code, with the side as an argument.
#include <bits/stl_tree.h>

namespace {

using Node = std::_Rb_tree_node_base;
constexpr bool kLeft = false;
constexpr bool kRight = true;

Node*& child(Node* node, bool side) { return side == kRight ? node->_M_right : node->_M_left; }
bool is_red(const Node* node) { return node != nullptr && node->_M_color == std::_S_red; }
void paint(Node* node, bool red) { node->_M_color = red ? std::_S_red : std::_S_black; }
bool side_of(const Node* node) { return node == node->_M_parent->_M_right; }
bool is_header(const Node* node) { return is_red(node) && node->_M_parent->_M_parent == node; }

Node* furthest(Node* node, bool side) {
  while (child(node, side) != nullptr) node = child(node, side);
  return node;
}

// Beyond either end lies the header.
Node* neighbour(Node* node, bool side) {
  if (child(node, side) != nullptr) return furthest(child(node, side), !side);
  while (!is_header(node->_M_parent) && side_of(node) == side) node = node->_M_parent;
  return node->_M_parent;
}

// Hangs `heir`, which may be null, where `node` hangs.
void replace(Node* node, Node* heir, Node& header) {
  (node->_M_parent == &header ? header._M_parent : child(node->_M_parent, side_of(node))) = heir;
  if (heir != nullptr) heir->_M_parent = node->_M_parent;
}

void adopt(Node* parent, bool side, Node* node) {
  child(parent, side) = node;
  if (node != nullptr) node->_M_parent = parent;
}

// `node` goes down on that side.
void rotate(Node* node, bool side, Node& header) {
  Node* const rising = child(node, !side);
  replace(node, rising, header);
  adopt(node, !side, child(rising, side));
  adopt(rising, side, node);
}

// The paths through that side of `parent` have one black node too few.
void restore_black(Node* parent, bool side, Node& header) {
  while (parent != &header) {
    Node* sibling = child(parent, !side);
    if (is_red(sibling)) {
      paint(sibling, false);
      paint(parent, true);
      rotate(parent, side, header);
    } else if (is_red(child(sibling, !side))) {
      paint(sibling, is_red(parent));
      paint(parent, false);
      paint(child(sibling, !side), false);
      return rotate(parent, side, header);
    } else if (is_red(child(sibling, side))) {
      paint(child(sibling, side), false);
      paint(sibling, true);
      rotate(sibling, !side, header);
    } else {
      paint(sibling, true);
      if (is_red(parent)) return paint(parent, false);
      side = side_of(parent);
      parent = parent->_M_parent;
    }
  }
}

}  // namespace

namespace std {

Node* _Rb_tree_increment(Node* __x) noexcept { return neighbour(__x, kRight); }
Node* _Rb_tree_decrement(Node* __x) noexcept {
  return is_header(__x) ? __x->_M_right : neighbour(__x, kLeft);
}
const Node* _Rb_tree_increment(const Node* __x) noexcept {
  return _Rb_tree_increment(const_cast<Node*>(__x));
}
const Node* _Rb_tree_decrement(const Node* __x) noexcept {
  return _Rb_tree_decrement(const_cast<Node*>(__x));
}

void _Rb_tree_insert_and_rebalance(const bool __insert_left, Node* __x, Node* __p, Node& __header) noexcept {
  *__x = {_S_red, __p, nullptr, nullptr};
  if (__p == &__header) {
    __header._M_parent = __header._M_left = __header._M_right = __x;
  } else {
    child(__p, !__insert_left) = __x;
    if (child(&__header, !__insert_left) == __p) child(&__header, !__insert_left) = __x;
  }
  for (Node* node = __x; node != __header._M_parent && is_red(node->_M_parent);) {
    Node* const parent = node->_M_parent;
    Node* const grandparent = parent->_M_parent;
    const bool side = side_of(parent);
    if (is_red(child(grandparent, !side))) {
      paint(grandparent->_M_left, false);
      paint(grandparent->_M_right, false);
      paint(grandparent, true);
      node = grandparent;
      continue;
    }
    if (side_of(node) != side) ::rotate(parent, side, __header);
    paint(child(grandparent, side), false);
    paint(grandparent, true);
    ::rotate(grandparent, !side, __header);
    break;
  }
  paint(__header._M_parent, false);
}

// A node with two children gives its place and colour to its successor, so the place that empties has at
// most one child.
Node* _Rb_tree_rebalance_for_erase(Node* const __z, Node& __header) noexcept {
  if (__header._M_left == __z) __header._M_left = neighbour(__z, kRight);
  if (__header._M_right == __z) __header._M_right = neighbour(__z, kLeft);
  Node* const moved =
      __z->_M_left != nullptr && __z->_M_right != nullptr ? furthest(__z->_M_right, kLeft) : __z;
  Node* const orphan = moved->_M_left != nullptr ? moved->_M_left : moved->_M_right;
  Node* parent = moved->_M_parent;
  const bool side = side_of(moved);
  const bool was_red = is_red(moved);
  ::replace(moved, orphan, __header);
  if (moved != __z) {
    if (parent == __z) parent = moved;
    ::replace(__z, moved, __header);
    adopt(moved, kLeft, __z->_M_left);
    adopt(moved, kRight, __z->_M_right);
    paint(moved, is_red(__z));
  }
  if (orphan != nullptr) {
    paint(orphan, false);
  } else if (!was_red) {
    restore_black(parent, side, __header);
  }
  return __z;
}

}  // namespace std
