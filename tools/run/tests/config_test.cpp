// SPDX-License-Identifier: MIT
// Board settings: how the file is read, and that each setting has its effect on the bus.
#include "tools/run/config.hpp"

#include <gmock/gmock.h>

#include <map>
#include <nlohmann/json.hpp>

#include "sc_models/tests/roms.hpp"

namespace seg286::test {
namespace {

BoardSettings configured(const std::string& text, std::map<std::string, std::string>* kernel = nullptr) {
  BoardSettings board;
  apply_config(text, "b.toml", board, [&](const std::string& key, const std::string& value) {
    if (kernel == nullptr) throw std::invalid_argument("refused");
    (*kernel)[key] = value;
  });
  return board;
}

TEST(Config, NamesEachMistakeWithItsLine) {
  const std::string deep_key = [] {
    std::string key;
    for (int i = 0; i < 30000; ++i) key += "a.";
    return key + "a = 1";
  }();
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"\nclock = 6", "b.toml:2: unknown key 'clock'"},
           {"[memory]\n\nwait = 1", "b.toml:3: unknown key 'memory.wait'"},
           {"clock_mhz = 0", "b.toml:1: clock_mhz must be"},
           {"clock_mhz = nan", "b.toml:1: clock_mhz must be"},
           {"clock_mhz = '8'", "b.toml:1: clock_mhz must be"},
           {"pin_level = 1", "b.toml:1: pin_level must be"},
           {"memory = 3", "b.toml:1: memory must be a table"},
           {"[memory]\nsize = '17M'", "b.toml:2: memory.size must be"},
           {"[io]\nwait_states = 1.5", "b.toml:2: io.wait_states must be"},
           {"[io]\nwait_states = -1", "b.toml:2: io.wait_states must be"},
           {"[memory.region]\nstart = 0", "b.toml:1: memory.region must be written"},
           {"\n[[memory.region]]\nstart = 0", "b.toml:2: memory.region.size is missing"},
           {"[[memory.region]]\nstart = '15M'\nsize = '2M'\nwait_states = 1", "b.toml:3: memory.region.size"},
           {"[refresh]\nperiod_clocks = 90", "b.toml:1: refresh.hold_clocks is missing"},
           {"[refresh]\nperiod_clocks = 5\nhold_clocks = 5", "b.toml:2: refresh.period_clocks must be"},
           {"[kernel]\n\nlimit = 1", "b.toml:3: kernel.limit: refused"},
           {"\n\n[memory", "b.toml:3: "},
           {deep_key, "b.toml:1: "},
       }) {
    EXPECT_THAT([&text = text] { configured(text); },
                testing::ThrowsMessage<RunError>(testing::StartsWith(message)));
  }
}

TEST(Config, HandsTheKernelItsTable) {
  std::map<std::string, std::string> kernel;
  configured("[kernel]\na = 0x10\nb = '2K'\nc = 'gate'\nd = true", &kernel);
  EXPECT_EQ(kernel, (decltype(kernel){{"a", "16"}, {"b", "2048"}, {"c", "gate"}, {"d", "true"}}));
}

TEST(Config, GivesEachRegionItsWaitStates) {
  RunSettings settings = settings_for(rom_of(R"(
      mov cx, 2         ; once by transport and once by DMI
next: inc byte [0x0FFF]
      inc byte [0x1000]
      inc byte [0x2101]
      inc byte [0x2102]
      loop next
      mov ax, 0x2000
      mov ds, ax
      mov byte [0], 1
      mov al, [0]
      out 0xF4, al)"));
  settings.board = configured(R"(
      memory = {size = "128K", wait_states = 1, region = [{start = "4K", size = "8K", wait_states = 2},
                                                          {start = 0x2102, size = 2, wait_states = 0}]}
      io.wait_states = 5)");
  Board board(settings);
  CycleLog log;
  board.attach(log);
  EXPECT_EQ(board.run().status, 0xFF) << "there is no memory at 128K";
  const std::map<std::uint32_t, unsigned> others{{0x1000, 2}, {0x2101, 2}, {0x2102, 0}, {0xF4, 5}};
  int seen = 0;
  for (const BusCycle& cycle : log.cycles) {
    const auto other = others.find(cycle.address);
    seen += other != others.end() ? 1 : 0;
    EXPECT_EQ(cycle.wait_states, other != others.end() ? other->second : 1) << describe(cycle);
  }
  EXPECT_EQ(seen, 13);
}

TEST(Config, ThePresetsTimeTheBusAsTheySay) {
  const RomCommand command(rom_of("jmp $"));
  const auto counters = [&](std::vector<std::string> options) {
    options.insert(options.end(), {"--max-clocks", "11060", "--counters", "c.json"});
    EXPECT_EQ(command.run(options).status, 124);
    return nlohmann::json::parse(command.read("c.json"));
  };
  EXPECT_EQ(counters({"--config", "zero-wait"}), counters({}));
  const nlohmann::json slow = counters({"--config", "at-6mhz"});
  EXPECT_EQ(slow["clock_mhz"], 6);
  EXPECT_EQ(slow["hold_clocks"], 11060 / 91 * 7);
  EXPECT_NEAR(slow["wait_clocks"].get<double>(), slow["bus_cycles"]["fetch"].get<double>(), 1);
  const nlohmann::json fast = counters({"--wait-states", "0", "--config", "at-8mhz"});
  EXPECT_EQ(fast["hold_clocks"], 11060 / 121 * 7);
  EXPECT_EQ(fast["wait_clocks"], 0);
}

TEST(Config, ReadsFilesAsWindowsSavesThem) {
  const RomCommand command(rom_of("out 0xF4, al"));
  const std::string text = "# board\r\nclock_mhz = 12.5\r\n";
  std::string utf16 = "\xFF\xFE";
  for (const char character : text) utf16 += {character, '\0'};
  for (const std::string& bytes : {"\xEF\xBB\xBF" + text, utf16, "# r\xE9glage\r\n" + text}) {
    const ProcessResult result =
        command.run({"--config", command.write("mon réglage.toml", bytes), "--stats"});
    EXPECT_THAT(result.err, testing::HasSubstr("at 12.5 MHz"));
  }
}

}  // namespace
}  // namespace seg286::test
