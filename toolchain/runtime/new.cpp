// SPDX-License-Identifier: MIT
// The allocation operators, on malloc and free. With no exception to throw, a failed `new` stops the program.
#include <new>

extern "C" void* malloc(std::size_t size);
extern "C" void free(void* block);

void* operator new(std::size_t size, const std::nothrow_t&) noexcept { return malloc(size == 0 ? 1 : size); }
void* operator new[](std::size_t size, const std::nothrow_t& tag) noexcept { return operator new(size, tag); }

void* operator new(std::size_t size) {
  void* block = malloc(size == 0 ? 1 : size);
  if (block == nullptr) __builtin_trap();
  return block;
}
void* operator new[](std::size_t size) { return operator new(size); }

void operator delete(void* block) noexcept { free(block); }
void operator delete(void* block, std::size_t) noexcept { operator delete(block); }
void operator delete[](void* block) noexcept { operator delete(block); }
void operator delete[](void* block, std::size_t) noexcept { operator delete[](block); }

// The pointer below an over-aligned object holds the address of its block.
void* operator new(std::size_t size, std::align_val_t alignment) {
  const auto step = static_cast<std::size_t>(alignment);
  const std::size_t whole = size + step + sizeof(void*);
  if (whole < size) __builtin_trap();
  void* block = operator new(whole);
  const auto address = reinterpret_cast<__UINTPTR_TYPE__>(block) + sizeof block;
  auto** object =
      reinterpret_cast<void**>(static_cast<char*>(block) + sizeof block + (-address & (step - 1)));
  object[-1] = block;
  return static_cast<void*>(object);
}
void* operator new[](std::size_t size, std::align_val_t alignment) { return operator new(size, alignment); }

void operator delete(void* object, std::align_val_t) noexcept {
  if (object != nullptr) operator delete(static_cast<void**>(object)[-1]);
}
void operator delete(void* object, std::size_t, std::align_val_t alignment) noexcept {
  operator delete(object, alignment);
}
void operator delete[](void* object, std::align_val_t alignment) noexcept {
  operator delete(object, alignment);
}
void operator delete[](void* object, std::size_t, std::align_val_t alignment) noexcept {
  operator delete(object, alignment);
}

const std::nothrow_t std::nothrow{};
