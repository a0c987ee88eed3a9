// SPDX-License-Identifier: MIT
// The links of std::list, which libstdc++ keeps in its compiled library. A list is a ring through its head.
#include <bits/c++config.h>
#include <bits/stl_algobase.h>
// After what it needs.
#include <bits/allocator.h>
#include <bits/stl_list.h>

using Link = std::__detail::_List_node_base;

namespace {

void join(Link* before, Link* after) {
  before->_M_next = after;
  after->_M_prev = before;
}

// Puts `head` in the place of `old`, whose neighbours were these.
void take_over(Link& head, const Link& old, const Link& neighbours) {
  if (neighbours._M_next == &old) return join(&head, &head);
  join(neighbours._M_prev, &head);
  join(&head, neighbours._M_next);
}

}  // namespace

void Link::_M_hook(Link* const __position) noexcept {
  join(__position->_M_prev, this);
  join(this, __position);
}

void Link::_M_unhook() noexcept { join(_M_prev, _M_next); }

// Moves the range in front of this.
void Link::_M_transfer(Link* const __first, Link* const __last) noexcept {
  if (this == __last) return;
  Link* const tail = __last->_M_prev;
  join(__first->_M_prev, __last);
  join(_M_prev, __first);
  join(tail, this);
}

void Link::_M_reverse() noexcept {
  Link* link = this;
  do {
    std::swap(link->_M_next, link->_M_prev);
    link = link->_M_prev;
  } while (link != this);
}

void Link::swap(Link& __x, Link& __y) noexcept {
  const Link of_x = __x;
  const Link of_y = __y;
  take_over(__x, __y, of_y);
  take_over(__y, __x, of_x);
}
