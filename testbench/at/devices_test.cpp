// SPDX-License-Identifier: MIT
// Every device of the PC/AT from protected mode, by booting guest/devices.
#include "testbench/at/boot_run.hpp"

namespace seg286::test {
namespace {

class Devices : public BootRun {
 protected:
  void work_with(const std::string& display, const std::string& letters) {
    const std::string floppy = program_disk("devices", letters), disk = hard_disk({306, 4, 17}, 300);
    passes({"--floppy", floppy, "--disk", disk, "--write", "--display", display, "--serial-input",
            folder_.write("input", "H"), "--wait-for", "Press q", "--type", "q"});
    EXPECT_THAT(screen(), testing::StartsWith("Protected mode\nPress q\n"));
    EXPECT_EQ(serial(), "I!");
    EXPECT_EQ(sector_of(floppy, 61 * 15 + 8), numbered_sector(0xF10F));
    EXPECT_EQ(sector_of(disk, (300 * 4 + 3) * 17 + 1), numbered_sector(0xD15C));
    EXPECT_NE(sector_of(disk, (300 * 4 + 2) * 17), numbered_sector(2 * 17));
  }
};

TEST_F(Devices, WorkInProtectedModeWithACga) { work_with("cga", ""); }
TEST_F(Devices, WorkInProtectedModeWithAnMda) { work_with("mda", "M"); }

TEST_F(Devices, AreMissedIfTheyAreAbsent) {
  const ProcessResult result = boot({"--floppy", program_disk("devices", "")});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, testing::HasSubstr("got 01F7"));
}

}  // namespace
}  // namespace seg286::test
