// SPDX-License-Identifier: MIT
// --report, as a file and as Chromium reads it.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tools/inspect/text.hpp"
#include "tools/tests/workshop.hpp"

namespace seg286::test {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string section_of(const std::string& page, const std::string& id) {
  const std::size_t start = page.find("<section id=\"" + id + "\">");
  return start == std::string::npos ? "" : page.substr(start, page.find("</section>", start) - start);
}

// Of one column of the tables in `html`.
std::uint64_t column_sum(const std::string& html, int column) {
  std::uint64_t sum = 0;
  for (std::size_t at = html.find("<tbody>"); (at = html.find("<tr>", at)) != std::string::npos;) {
    for (int cell = 0; cell <= column; ++cell) at = html.find('>', html.find("<td", at)) + 1;
    std::string digits = html.substr(at, html.find('<', at) - at);
    digits.erase(std::remove(digits.begin(), digits.end(), ','), digits.end());
    sum += std::stoull(digits);
  }
  return sum;
}

TEST(Report, AgreesWithTheTraceAndTheCounters) {
  const Workshop shop;
  shop.seg286(
      {"run", "--report", "r.html", "--trace", "syscalls=t.jsonl", "--counters", "c.json", "subject"});
  const std::string page = shop.read("r.html");
  const nlohmann::json counters = shop.json("c.json");

  const std::string profile = section_of(page, "profile");
  EXPECT_THAT(profile, HasSubstr("<td>add_to_tally<td>subject"));
  EXPECT_THAT(profile, HasSubstr("<td>leave_kernel<td>kernel"));
  EXPECT_EQ(counters["clocks"], column_sum(profile, 2));
  EXPECT_EQ(counters["instructions"], column_sum(profile, 4));
  EXPECT_EQ(counters["descriptor_loads"], column_sum(profile, 5));
  EXPECT_EQ(counters["system_calls"]["brkctl"]["clocks"], column_sum(section_of(page, "memory-calls"), 4));

  int drawn = 0;
  for (const auto& call : shop.json_lines("t.jsonl")) {
    for (const auto& change : call["descriptors"]) {
      if (change["after"].is_null()) continue;
      ++drawn;
      EXPECT_THAT(
          section_of(page, "segments"),
          HasSubstr(fmt::format("process 2, {:04x} data, {} bytes at {:06x}", change["selector"].get<int>(),
                                inspect::grouped(change["after"]["limit"].get<int>() + 1),
                                change["after"]["base"].get<int>())));
    }
  }
  EXPECT_EQ(drawn, 3);
  EXPECT_THAT(section_of(page, "segments"), HasSubstr("process 3, 004f data, 3,600 bytes"));
  EXPECT_THAT(section_of(page, "load"), HasSubstr("loaded ES from LDT[9] in ring 3"));
  EXPECT_THAT(section_of(page, "load"), HasSubstr(">0257</text>"));
}

TEST(Report, IsWrittenHoweverTheRunEnds) {
  const Workshop shop;
  EXPECT_EQ(shop.seg286({"run", "--report", "r.html", "--max-clocks", "1", "subject"}).status, 124);
  EXPECT_THAT(shop.read("r.html"), HasSubstr("stopped at the limit"));
  EXPECT_THAT(shop.read("r.html"), HasSubstr("No segment register was loaded"));
  EXPECT_EQ(shop.seg286({"run", "--report", "r.html", "subject", "fault"}).status, 139);
  EXPECT_THAT(shop.read("r.html"), HasSubstr("<dd>139</dd>"));
}

TEST(Report, ItsProfileBeginsWithTheProgram) {
  const Workshop shop;
  shop.seg286({"run", "--report", "r.html", "--trace", "segments=s.jsonl", "subject"});
  const std::vector<nlohmann::json> loads = shop.json_lines("s.jsonl");
  const auto first =
      std::find_if(loads.begin(), loads.end(), [](const auto& load) { return load["selector"] == 0x3F; });
  const std::string profile = section_of(shop.read("r.html"), "profile");
  const std::string last_row = "<tbody>" + profile.substr(profile.rfind("<tr>"));
  EXPECT_THAT(last_row, HasSubstr("(kernel start-up)"));
  EXPECT_NEAR(column_sum(last_row, 2), (*first)["clock"].get<double>(), 50);
}

TEST(Report, TellsACrashFromAnExitWithTheSameStatus) {
  const Workshop shop;
  EXPECT_EQ(shop.seg286({"run", "--report", "r.html", "subject", "fault"}).status, 139);
  EXPECT_THAT(
      section_of(shop.read("r.html"), "crash"),
      testing::ContainsRegex(
          "Killed by signal 11 \\(SIGSEGV\\): general protection fault.*offset 0x0e10 is past the limit "
          "0x0e0f.*<td>main\\+0x.*start\\+0x.*ES=004f"));
  EXPECT_EQ(shop.seg286({"run", "--report", "r.html", "subject", "139"}).status, 139);
  EXPECT_EQ(section_of(shop.read("r.html"), "crash"), "");
  EXPECT_EQ(shop.seg286({"run", "--report", "r.html", "subject", "kill"}).status, 128 + 15);
  EXPECT_THAT(section_of(shop.read("r.html"), "crash"),
              testing::ContainsRegex("signal 15 \\(SIGTERM\\).*<td>main\\+0x"));

  shop.make_rom("lidt [cs:none]\n int3\n none: dw 0, 0, 0");
  EXPECT_EQ(shop.seg286({"run", "--report", "r.html", "--rom", "a.rom"}).status, 125);
  EXPECT_THAT(section_of(shop.read("r.html"), "crash"), testing::ContainsRegex("shut down.*<td>f000:0006"));
}

TEST(Report, ShowsTheSourceWithTheLoadsOfEachLine) {
  const Workshop shop;
  shop.seg286({"run", "--report", "r.html", "--trace", "segments=s.jsonl", "lines", "crash"});
  std::uint64_t loads = 0, clocks = 0;
  for (const auto& record : shop.json_lines("s.jsonl")) {
    if (record["kind"] != "load" || record["line"] != Workshop::line_of("load")) continue;
    const bool on_the_way_to_the_kernel = record["register"] == "CS" || record["register"] == "SS";
    loads += on_the_way_to_the_kernel ? 0 : 1;
    clocks += record["clocks"].get<std::uint64_t>();
  }
  EXPECT_GE(loads, 2);
  const std::string page = shop.read("r.html"), source = section_of(page, "source");
  const std::size_t start = source.find("<tr class=\"marked\">");
  ASSERT_NE(start, std::string::npos);
  const std::string row = source.substr(start, source.find("<tr>", start) - start);
  EXPECT_THAT(row, HasSubstr("sum += cells[i];"));
  EXPECT_EQ(column_sum("<tbody><tr>" + row, 2), clocks);
  EXPECT_THAT(section_of(page, "crash"),
              HasSubstr(fmt::format("<td>lines.c:{}<td>if (argc &#62; 1)", Workshop::line_of("crash"))));
  EXPECT_THAT(page, Not(HasSubstr("<b>")));
}

TEST(Report, StandsAloneAndKeepsNamesAsTextInChromium) {
  if (!find_tool("chromium")) GTEST_SKIP() << "chromium is not installed";
  const Workshop shop;
  const std::string name = "<img src=x>\"é";
  std::filesystem::rename(shop / "subject", shop / name);
  shop.seg286({"run", "--report", "r.html", name, "</title><script>1</script>\xFF"});
  const ProcessResult browser = run_process(
      {"chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
       "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
       "--user-data-dir=" + shop / "profile", "--dump-dom", "file://" + shop / "r.html"});
  const std::string& dom = browser.out;
  ASSERT_THAT(dom, HasSubstr("</html>")) << browser.err;
  EXPECT_THAT(dom, HasSubstr("<td>&lt;img src=x&gt;\"é</td>"));
  EXPECT_THAT(dom, HasSubstr("&lt;/title&gt;&lt;script&gt;1&lt;/script&gt;\uFFFD"));
  for (const char* outside : {"<img", "<script", "<link", "href=", "url("})
    EXPECT_THAT(dom, Not(HasSubstr(outside)));
  for (const char* id : {"segments", "load"}) EXPECT_THAT(section_of(dom, id), HasSubstr("</text>\n<")) << id;
  for (const char* id : {"memory-calls", "profile", "calls"})
    EXPECT_THAT(section_of(dom, id), HasSubstr("</td></tr>")) << id;
}

TEST(Markup, ReplacesWhatXmlCannotHold) {
  EXPECT_EQ(inspect::markup_text("é€😀"), "é€😀");
  EXPECT_EQ(inspect::markup_text("a\x01"), "a&#xFFFD;");
  for (const char* damaged :
       {"\xC3", "\xC0\x80", "\xED\xA0\x80", "\xEF\xBF\xBF", "\xF4\x90\x80\x80", "\x80"}) {
    EXPECT_THAT(inspect::markup_text(damaged), testing::MatchesRegex("(&#xFFFD;)+"));
  }
}

}  // namespace
}  // namespace seg286::test
