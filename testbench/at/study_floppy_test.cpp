// SPDX-License-Identifier: MIT
// The floppy of `seg286 study segment-loads --floppy`, booted on our own board. There the 8254 has to find
// what the bare core predicted.
#include <cstring>
#include <iostream>
#include <regex>
#include <sstream>

#include "testbench/at/boot_run.hpp"
#include "tools/studies/floppy/records.hpp"

namespace seg286::test {
namespace {

namespace lab = study::lab;
using testing::HasSubstr;

class StudyFloppy : public BootRun {
 protected:
  void SetUp() override {
    const ProcessResult result = run_study({"segment-loads", "--floppy", path_});
    ASSERT_EQ(result.status, 0) << result.err;
    image_ = read_file(path_);
  }

  static ProcessResult run_study(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {build_path("seg286"), "study"});
    return run_process(arguments);
  }

  // Where the record of that name begins in the image.
  std::size_t find(const std::string& name, bool protected_mode) const {
    lab::Header header{};
    std::memcpy(&header, &image_[lab::kOffsetOnDisk], sizeof header);
    for (std::size_t at = header.first; at != 0; at = record(lab::kOffsetOnDisk + at).next) {
      const std::size_t place = lab::kOffsetOnDisk + at;
      if (name == &image_[place + sizeof(lab::Experiment)] &&
          (record(place).protected_mode != 0) == protected_mode)
        return place;
    }
    throw std::runtime_error("the floppy has no experiment " + name);
  }

  lab::Experiment record(std::size_t place) const {
    lab::Experiment experiment{};
    std::memcpy(&experiment, &image_[place], sizeof experiment);
    return experiment;
  }

  // Returns what it printed.
  std::string boot_through() {
    std::vector<std::string> arguments{"--floppy", path_, "--write"};
    for (const std::string page : {"2", "3", "4"})
      arguments.insert(arguments.end(), {"--wait-for", "key for page " + page, "--type", " "});
    arguments.insert(arguments.end(), {"--wait-for", "differ from ours."});
    const ProcessResult result = boot(arguments);
    EXPECT_EQ(result.status, 0) << result.err << screen();
    EXPECT_TRUE(read_file(path_) == image_) << "it wrote to the floppy";
    return serial();
  }

  std::string path_ = folder_ / "study.img", image_;
};

TEST_F(StudyFloppy, PredictsWhatTheStudyMeasures) {
  ASSERT_EQ(run_study({"segment-loads", "--wait-states", "0", "--csv", folder_ / "study.csv"}).status, 0);
  const std::regex plain(R"re("?([^"]*)"?,(real,,even,|protected,GDT,even,set),0,(\d+),.*\r?)re");
  std::istringstream lines(read_file(folder_ / "study.csv"));
  unsigned forms = 0;
  for (std::string line; std::getline(lines, line);) {
    std::smatch field;
    if (!std::regex_match(line, field, plain)) continue;
    ++forms;
    EXPECT_EQ(record(find(field[1], field.str(2)[0] == 'p')).clocks[0], std::stoi(field[3])) << line;
  }
  EXPECT_GE(forms, 50U);
}

// The outcomes here are those of the reading of the microcode, so each point provokes what its name says.
// The reading leaves two open, which are the model's: the error code for a short old TSS, and CX after REP.
TEST_F(StudyFloppy, PredictsTheBehaviourThatWasReadFromTheMicrocode) {
  constexpr std::uint16_t kNone = lab::kNoFault, kNoCode = lab::kNoErrorCode;
  struct Point {
    std::string name;
    std::uint16_t vector, error_code, value = 0;
  };
  const std::vector<Point> points{{"Descriptor cut in bytes 6 and 7", kNone, kNoCode},
                                  {"IDT gate cut in bytes 6 and 7", kNone, kNoCode},
                                  {"Access byte 92 after a refused load", 13, 0x70, 0x92},
                                  {"Exception 5, absent gate", 11, 5 * 8 + 3},
                                  {"Exception 6, absent gate", 11, 6 * 8 + 3},
                                  {"Exception 7, absent gate", 11, 7 * 8 + 3},
                                  {"Exception 6, handler beyond its limit", 13, 1},
                                  {"Null selector 3 in DS after a RET outward", kNone, kNoCode, 3},
                                  {"CALL with a bad IP and a full stack", 13, 0},
                                  {"CALL inward, no room on the stack", 12, 0x70},
                                  {"CALL inward, TSS too short for the stack", 10, 0x48},
                                  {"RET outward with a bad IP and a bad SS", 13, 0},
                                  {"RET outward, bad CS, SP beyond the limit", 13, 0x20},
                                  {"IRET, bad CS, FLAGS beyond the limit", 13, 0x20},
                                  {"NT after a JMP to a TSS that has it set", kNone, kNoCode, 0x4000},
                                  {"Old TSS too short: new one's access byte E1", 10, 0x50, 0xE3},
                                  {"New TSS too short: TR, which was 48", 10, 0x50, 0x48},
                                  {"New TSS too short: old one's access byte 83", 10, 0x50, 0x83},
                                  {"New TSS too short, #TS by a task: its IP 1234", kNone, kNoCode, 0x1234},
                                  {"SGDT, last word beyond: middle word 1234", 13, 0, 0x1234},
                                  {"PUSHA, top beyond: lowest word 1234, DI 5678", 12, 0, 0x5678},
                                  {"POPA that wraps: AX 1234, its image 5678", 12, 0, 0x5678},
                                  {"LDS at FFFD: SI 1234", 13, 0, 0x1234},
                                  {"REP STOSW, last of 4 words beyond: CX", 13, 0, 0xFFFF},
                                  {"FNSTENV into a read-only segment", 13, 0},
                                  {"Real mode: beyond ES's limit, after a load", 13, kNoCode},
                                  {"Real mode: an invalid ES, after a load", kNone, kNoCode},
                                  {"Real mode: JMP beyond CS's limit (1), read", 13, kNoCode, 1}};
  for (const Point& point : points) {
    const lab::Outcome outcome = record(find(point.name, point.name.rfind("Real mode", 0) != 0)).outcome;
    EXPECT_EQ(std::tuple(outcome.vector, outcome.error_code, outcome.value),
              std::tuple(point.vector, point.error_code, point.value))
        << point.name;
  }
}

TEST_F(StudyFloppy, AgreesWithAMachineThatHasNoWaitStates) {
  const ProcessResult result =
      boot({"--floppy", path_, "--config", "at-6mhz", "--wait-states", "0", "--wait-for", "page 2"});
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(screen(), HasSubstr("6.00 MHz. Wait states: 0"));
  EXPECT_THAT(screen(), HasSubstr("JMP call gate"));
  EXPECT_THAT(screen(), testing::Not(HasSubstr("*")));
}

TEST_F(StudyFloppy, MarksJustThePredictionsThatAreWrongForAnAt) {
  ++image_[find("LDS", true) + offsetof(lab::Experiment, clocks[1])];
  ++image_[find("LDS at FFFD: SI 1234", true) + offsetof(lab::Experiment, outcome.value)];
  folder_.write("study.img", image_);
  const std::string text = boot_through();
  std::cout << text;
  EXPECT_THAT(text, HasSubstr("8.00 MHz. Wait states: 1"));
  EXPECT_TRUE(std::regex_search(text, std::regex(R"(LDS +\d+\.\d +\d+ \*)")));
  EXPECT_THAT(text, HasSubstr("#GP(0000) 1234  #GP(0000) 1235 *"));
  EXPECT_THAT(text, HasSubstr("Done: 2 of 108 "));
}

TEST_F(StudyFloppy, IsRefusedWhereItMakesNoSense) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"syscalls", "--floppy", path_}, "for the study segment-loads"},
      {{"segment-loads", "--floppy", path_, "--wait-states", "1"}, "takes no"},
      {{"segment-loads", "--floppy", folder_ / "absent/a.img"}, "no folder"}};
  for (const auto& [arguments, message] : cases) {
    const ProcessResult result = run_study(arguments);
    EXPECT_EQ(result.status, 125);
    EXPECT_THAT(result.err, HasSubstr(message));
  }
}

}  // namespace
}  // namespace seg286::test
