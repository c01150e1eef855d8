// What each thread of an optimisation spends its time on. docs/parallel.md has the same table.
#pragma once

#include <array>

namespace becc::rt {

/// Each is a factor on a worker's usual share.
struct Role {
  double branch_and_bound = 1;
  double lns = 1;
  double cores = 1;
  double probing = 1;
  double branch_and_cut = 1;
  bool cuts_from_below = false;  // branch and cut only raises the bound
};

inline Role role_of(unsigned thread, unsigned threads) {
  // clang-format off
  constexpr std::array<Role, 8> kRoles = {{
  //  search  LNS   cores  probing  cut
      {1,     0.06, 1,     1,       0},
      {1,     2.5,  1,     1,       2},
      {0.1,   0,    0,     0,       20},
      {0.1,   4,    0,     0,       0},
      {0.2,   0,    8,     8,       0},
      {0.1,   4,    0,     0,       0},
      {0.1,   0,    0,     0,       20, true},
      {1,     0,    0,     0,       0},
  }};
  // clang-format on
  return threads == 1 ? Role() : kRoles[thread % kRoles.size()];
}

}  // namespace becc::rt
