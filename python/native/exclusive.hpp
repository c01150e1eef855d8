// Objects that are in use while the GIL is released.
#pragma once

#include "python/native/bindings.hpp"

namespace becc::python {

/// Refuses a second user, whether another thread or a callback. Only touch it with the GIL held.
template <class Object>
class Exclusive {
 public:
  class Use {
   public:
    explicit Use(Exclusive& shared) : shared_(shared) {
      if (std::exchange(shared.is_busy_, true)) misused("this object is busy with another call");
    }
    Use(const Use&) = delete;
    Use& operator=(const Use&) = delete;
    ~Use() { shared_.is_busy_ = false; }

    Object* operator->() const { return &shared_.object_; }
    Object& operator*() const { return shared_.object_; }

   private:
    Exclusive& shared_;
  };

  explicit Exclusive(Object object = {}) : object_(std::move(object)) {}

  Use use() { return Use(*this); }
  /// For what no running call changes.
  const Object& peek() const { return object_; }
  /// For what is safe beside the running call. Null if there is none.
  Object* while_busy() { return is_busy_ ? &object_ : nullptr; }

 private:
  Object object_;
  bool is_busy_ = false;
};

}  // namespace becc::python
