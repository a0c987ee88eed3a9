// SPDX-License-Identifier: MIT
//
// far_ptr<T>: a selector and an offset that act like a T*. Each access goes through ES, so the processor
// loads the descriptor and checks limit and rights. Arithmetic moves the offset alone and wraps at 64 KiB.
#pragma once

#include <seg286/machine.hpp>

namespace std {
struct random_access_iterator_tag;
}  // namespace std

namespace seg286 {

template <class T>
class far_ptr {
 public:
  // What the standard algorithms ask of an iterator.
  using value_type = __remove_cv(T);
  using reference = __add_lvalue_reference(T);
  using pointer = far_ptr;
  using difference_type = int32_t;
  using iterator_category = std::random_access_iterator_tag;

  constexpr far_ptr() = default;
  constexpr far_ptr(decltype(nullptr)) {}
  constexpr far_ptr(uint16_t selector, uint16_t offset) : offset_(offset), selector_(selector) {}

  // The far form of an ordinary pointer.
#ifdef __SEG286_LARGE_DATA__
  explicit far_ptr(T* plain) : far_ptr(from_address(reinterpret_cast<uintptr_t>(plain))) {}
#else
  explicit far_ptr(T* plain)
      : offset_(reinterpret_cast<uintptr_t>(plain)), selector_(plain == nullptr ? 0 : data_selector()) {}
#endif

  // From and to a pointer that is declared far. With large data that is an ordinary one.
#ifdef M_SDATA
  explicit far_ptr(T __far* pointer) : far_ptr(from_address(reinterpret_cast<uint32_t>(pointer))) {}
#endif
#ifdef M_I286
  template <class U>
  explicit operator U __far*() const {
    return reinterpret_cast<U __far*>(address());
  }
#endif

  // Implicit where it only adds const or volatile or goes to void; otherwise a reinterpreting cast.
  template <class U>
  constexpr explicit(!__is_convertible(U*, T*) ||
                     !(__is_void(T) || __is_same(__remove_cv(T), __remove_cv(U)))) far_ptr(far_ptr<U> other)
      : offset_(other.offset()), selector_(other.selector()) {}

  // From and to the 32-bit form, which has the selector in its high half.
  static constexpr far_ptr from_address(uint32_t address) {
    return {FAR_SELECTOR(address), FAR_OFFSET(address)};
  }
  [[nodiscard]] constexpr uint32_t address() const { return FAR_ADDRESS(selector_, offset_); }

  [[nodiscard]] constexpr uint16_t selector() const { return selector_; }
  [[nodiscard]] constexpr uint16_t offset() const { return offset_; }
  constexpr explicit operator bool() const { return selector_ != 0 || offset_ != 0; }

  [[gnu::always_inline, gnu::nodebug]] T* operator->() const {
    return static_cast<T*>(__seg286_far(selector_, offset_));
  }
  [[gnu::always_inline, gnu::nodebug]] reference operator*() const { return *operator->(); }
  [[gnu::always_inline, gnu::nodebug]] reference operator[](size_t index) const {
    return *static_cast<T*>(__seg286_far(selector_, offset_ + index * sizeof(T)));
  }

  constexpr far_ptr& operator+=(size_t count) {
    offset_ += count * sizeof(T);
    return *this;
  }
  constexpr far_ptr& operator-=(size_t count) { return *this += -count; }
  constexpr far_ptr& operator++() { return *this += 1; }
  constexpr far_ptr& operator--() { return *this -= 1; }
  constexpr far_ptr operator++(int) { return (*this += 1) - 1; }
  constexpr far_ptr operator--(int) { return (*this -= 1) + 1; }
  friend constexpr far_ptr operator+(far_ptr start, size_t count) { return start += count; }
  friend constexpr far_ptr operator+(size_t count, far_ptr start) { return start += count; }
  friend constexpr far_ptr operator-(far_ptr start, size_t count) { return start -= count; }

  // A long, because a segment holds more elements than a 16-bit ptrdiff_t can count.
  friend constexpr int32_t operator-(far_ptr left, far_ptr right) {
    return (int32_t{left.offset_} - int32_t{right.offset_}) / static_cast<int32_t>(sizeof(T));
  }

  friend constexpr bool operator==(far_ptr left, far_ptr right) {
    return left.offset_ == right.offset_ && left.selector_ == right.selector_;
  }
  friend constexpr bool operator<(far_ptr left, far_ptr right) { return left.address() < right.address(); }
  friend constexpr bool operator>(far_ptr left, far_ptr right) { return right < left; }
  friend constexpr bool operator<=(far_ptr left, far_ptr right) { return !(right < left); }
  friend constexpr bool operator>=(far_ptr left, far_ptr right) { return !(left < right); }

 private:
  uint16_t offset_ = 0;  // first, as LDS and LES read it
  uint16_t selector_ = 0;
};

// REP MOVSW upward. Where the blocks overlap, `to` must be the lower one.
[[gnu::always_inline]] inline void far_copy(far_ptr<void> to, far_ptr<const void> from, size_t bytes) {
  __seg286_far_copy(to.selector(), to.offset(), from.selector(), from.offset(), bytes);
}

// Like far_copy, but goes downward when `to` has the higher offset.
[[gnu::always_inline]] inline void far_move(far_ptr<void> to, far_ptr<const void> from, size_t bytes) {
  __seg286_far_move(to.selector(), to.offset(), from.selector(), from.offset(), bytes);
}

// REP STOSW.
[[gnu::always_inline]] inline void far_fill(far_ptr<void> to, uint8_t value, size_t bytes) {
  __seg286_far_fill(to.selector(), to.offset(), value, bytes);
}

}  // namespace seg286

using seg286::far_ptr;
