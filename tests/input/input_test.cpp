#include <functional>

#include "sim/base/document.hpp"
#include "sim/base/duration.hpp"
#include "tests/support/bench.hpp"

using namespace camsim;

TEST_CASE("numbers as people write them") {
  for (const char* text :
       {"74", "074", "0x4A", "0X4a", "4Ah", "4A[h]", " 74 ", "0b1001010", "148/2"}) {
    CHECK(parse_integer(text, 0, 255) == 74);
  }
  CHECK(parse_number("1/1000") == 0.001);
  CHECK(parse_integer("-7", -128, 255) == -7);
  CHECK_THROWS_WITH(parse_integer("1E2", 0, 255), Mentions("ambiguous"));
  CHECK_THROWS_WITH(parse_integer("256", 0, 255), Mentions("0 to 255"));
  for (const char* text : {"", "4A", "0x", "1/0", "nan", "inf", "--1", "1.5.2"}) {
    CHECK_THROWS_AS(parse_number(text), InputError);
  }
  holds("any number reads back",
        [](double value) { RC_ASSERT(parse_number(format_number(value)) == value); });
}

TEST_CASE("bytes as people write them") {
  for (const char* text : {"05 1E", "0x05,0x1e", "051E", "5, 1Eh", "05[h] 1E[h]"}) {
    CHECK(parse_bytes(text) == Bytes{0x05, 0x1E});
  }
  CHECK_THROWS_WITH(parse_bytes("1E5"), Mentions("odd number of digits"));
  CHECK(BytePattern("05 ??").matches(Bytes{5, 9}));
  CHECK_FALSE(BytePattern("05 ??").matches(Bytes{5}));
  holds("any bytes read back",
        [](const Bytes& bytes) { RC_ASSERT(parse_bytes(to_hex(bytes)) == bytes); });
}

TEST_CASE("times take a unit") {
  const Raster pal{{14'187'500}, 908, 625, 2};
  for (const char* text : {"20ms", "20 MS", "20000 µs", "1/50 s", "1 field", "0.5frames",
                           "312.5 lines", "283750 clocks"}) {
    CHECK(Duration(text).on(pal) == 20ms);
  }
  CHECK_THROWS_WITH(Duration("20"), Mentions("needs a unit"));
  CHECK_THROWS_WITH(Duration("2 feilds"), Mentions("did you mean 'fields'"));
  CHECK_THROWS_WITH(Duration("1e30 s").on(pal), Mentions("30 days"));
}

TEST_CASE("no text breaks a parser") {
  holds("it is read or refused", [] {
    const auto text = *rc::gen::container<std::string>(
        rc::gen::elementOf(std::string("01x9Ae[h]/.-:, {}&*\n?ms\"")));
    const std::function<void()> parsers[] = {
        [&] { parse_number(text); }, [&] { parse_bytes(text); }, [&] { Duration(text).absolute(); },
        [&] { Node::parse(text, "x"); }};
    for (const auto& parse : parsers) {
      try {
        parse();
      } catch (const InputError& error) {
        RC_ASSERT(std::string(error.what()).size() > 5U);
      }
    }
  });
}

TEST_CASE("YAML errors name the file and line") {
  const Node document = Node::parse("a: 08\nstep:\n  - 1E5\n", "f.yaml");
  CHECK(document.at("A").text() == "08");
  CHECK(document.at("step").items()[0].where() == "f.yaml:3");
  CHECK_THROWS_WITH(document.allow_only({"a", "steps"}),
                    Mentions("f.yaml:2: unknown key 'step'; did you mean 'steps'?"));
  CHECK_THROWS_WITH(Node::parse("a: 1\nA: 2", "f"), Mentions("f:2: the key 'A' is given twice"));
  CHECK_THROWS_WITH(Node::parse("a: [1", "f"), Mentions("f:1"));
}

TEST_CASE("YAML nesting and aliases are limited") {
  CHECK_THROWS_WITH(Node::parse(std::string(100, '[') + std::string(100, ']'), "f"),
                    Mentions("32 deep"));
  std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x]\n";
  for (int n = 1; n < 12; ++n)
    bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}, *a{1}, *a{1}, *a{1}, *a{1}]\n", n, n - 1);
  CHECK_THROWS_WITH(Node::parse(bomb, "f"), Mentions("aliases"));
}

TEST_CASE("text files may have a byte-order mark or be UTF-16") {
  using namespace std::string_literals;
  for (const std::string& bytes :
       {"\xEF\xBB\xBFk: \xC2\xB5\r\n"s, "\xFF\xFEk\0:\0 \0\xB5\0"s, "\xFE\xFF\0k\0:\0 \0\xB5"s}) {
    CHECK(Node::load(test::file_with("text.yaml", bytes)).at("k").text() == "µ");
  }
}

TEST_CASE("users' text cannot steer a terminal or a page") {
  CHECK(printable("a\033[2J\xFF µ") == "a\\x1B[2J\\xFF µ");
  CHECK(escape_markup("<a b=\"&\">") == "&#60;a b=&#34;&#38;&#34;&#62;");
}

TEST_CASE("simulated time ends before its picoseconds overflow") {
  test::Bench bench("cxd1261");
  CHECK_THROWS_WITH(bench.run_until(std::chrono::days(76)), Mentions("limited to 75 days"));
}
