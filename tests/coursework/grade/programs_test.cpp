// Real child processes that go wrong in every way.
#include <arpa/inet.h>
#include <sys/socket.h>
#include <unistd.h>

#include <map>

#include "coursework/grade/classroom.hpp"
#include "support/catch.hpp"

namespace x3drender::test {
namespace {

bool bubblewrap_works() {
  return run_command({"bwrap", "--unshare-all", "--ro-bind", "/", "/", "--proc", "/proc", "--dev", "/dev", "true"})
             .status == 0;
}

/// Takes connections on a free port of the loopback interface.
struct Listener {
  Listener() {
    sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    REQUIRE(bind(socket_number, reinterpret_cast<sockaddr*>(&address), size) == 0);
    REQUIRE(listen(socket_number, 4) == 0);
    getsockname(socket_number, reinterpret_cast<sockaddr*>(&address), &size);
    port = ntohs(address.sin_port);
  }
  ~Listener() { close(socket_number); }

  int socket_number = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  int port = 0;
};

}  // namespace

TEST_CASE("each way of failing has its own verdict, and none stops the run", "[threads]") {
  const Classroom room;
  const std::string small = room.folder.write("small.png", encode_image(Image(15, 10, 3)));
  const std::string black = room.folder.write("black.png", encode_image(Image(30, 20, 3)));
  const std::map<std::string, std::pair<std::string, std::string>> students{
      {"right", {R"(test "$3 $4" = "30 20" && grep -q TriangleSet "$1" && cp "$RIGHT" "$2")", "pass"}},
      {"reads-input", {R"(cat; cp "$RIGHT" "$2")", "pass"}},
      {"blank", {"cp '" + black + "' \"$2\"", "wrong-picture"}},
      {"small", {"cp '" + small + "' \"$2\"", "wrong-size"}},
      {"silent", {"true", "missing-picture"}},
      {"nonsense", {R"(echo hello > "$2")", "corrupt-picture"}},
      {"cut-short", {R"(head -c 60 "$RIGHT" > "$2")", "corrupt-picture"}},
      {"pipe", {R"(mkfifo "$2")", "corrupt-picture"}},
      {"link", {R"(ln -s "$RIGHT" "$2")", "corrupt-picture"}},
      {"status", {R"(cp "$RIGHT" "$2"; echo last words >&2; exit 7)", "crash"}},
      {"signal", {"kill -SEGV $$", "crash"}},
      {"import", {"python3 -c 'import no_such_module'", "import-error"}},
      {"flood", {"yes", "too-much-output"}},
      {"big-file", {"exec cat /dev/zero > big", "too-much-output"}},
      {"many-files", {"for i in 1 2 3; do head -c 1000000 /dev/zero > $i; done", "too-much-output"}},
      {"memory", {"python3 -c 'import time; x = b\"x\" * 150_000_000; time.sleep(100)'", "out-of-memory"}},
  };
  for (const auto& student : students) room.hand_in_script(student.first, student.second.first);
  const Outcome outcome =
      room.grade({kRunScripts, "--max-output", "2", "--max-memory", "100", "--only", "wedge", "-j", "3"});
  REQUIRE(outcome.status == 0);
  for (const auto& student : students) {
    INFO(student.first << ": " << room.mark(student.first).message << room.mark(student.first).log);
    CHECK(room.verdict(student.first) == student.second.second);
  }
  CHECK(room.mark("status").log == "last words");
  CHECK_THAT(room.mark("signal").message, contains("signal 11"));
  CHECK_THAT(room.mark("import").message, contains("no_such_module"));
  CHECK(room.mark("flood").log.size() < 100);
  CHECK_THAT(outcome.err, contains("[16/16]") && contains("silent wedge: missing-picture"));
}

TEST_CASE("a hang is stopped, and no process or scratch folder is left", "[threads]") {
  Classroom room;
  std::filesystem::create_directory(room.folder / "tmp");
  room.environment = {"TMPDIR=" + room.folder / "tmp"};
  const std::string ids = room.folder / "ids";
  const std::string children = "sleep 100 & echo $! >> '" + ids + "'; (setsid sleep 100 & echo $! >> '" + ids + "'); ";
  room.hand_in_script("hangs", "trap '' TERM INT; mkdir -m 0 locked; echo $$ >> '" + ids + "'; " + children + "wait");
  REQUIRE(room.grade({kRunScripts, "--timeout", "0.2"}).status == 0);
  CHECK(room.verdict("hangs") == "timeout");

  room.hand_in_script("hangs", children + R"(cp "$RIGHT" "$2")");
  room.hand_in_script("forks", "for i in $(seq 300); do sleep 100 & echo $! >> '" + ids + "'; done; wait");
  REQUIRE(room.grade({kRunScripts}).status == 0);
  CHECK(room.verdict("hangs") == "pass");
  CHECK(room.verdict("forks") == "too-many-processes");
  CHECK_FALSE(any_alive(ids));
  CHECK(std::filesystem::is_empty(room.folder / "tmp"));
}

TEST_CASE("the limit is on processor time, children's included, and a run that met it is tried again") {
  const Classroom room;
  const std::string idle = room.folder / "idle";
  room.hand_in_script("kept-waiting", R"(sleep 1.5; cp "$RIGHT" "$2")");
  room.hand_in_script("busy", "test -e '" + idle + R"(' || sh -c 'while :; do :; done'; cp "$RIGHT" "$2")");
  REQUIRE(room.grade({kRunScripts, "--timeout", "1"}).status == 0);
  CHECK(room.verdict("kept-waiting") == "pass");
  CHECK_THAT(room.mark("busy").message, contains("1 s of processor time"));

  room.folder.write("idle", "");
  CHECK_THAT(room.grade({kRunScripts, "--timeout", "1"}).out, contains("kept from an earlier run: 1"));
  CHECK(room.verdict("busy") == "pass");
}

TEST_CASE("a pool of processes may share memory, in the sandbox too") {
  const Classroom room;
  room.hand_in_script("al", R"(python3 -c 'import multiprocessing, time
x = b"x" * 60_000_000
multiprocessing.get_context("fork").Pool(4).map(time.sleep, [0.3] * 4)' && cp "$RIGHT" "$2")");
  REQUIRE(room.grade({kRunScripts, "--max-memory", "200", bubblewrap_works() ? "--sandbox" : "-q"}).status == 0);
  INFO(room.mark("al").log);
  CHECK(room.verdict("al") == "pass");
}

TEST_CASE("time for which the marking is suspended does not count against a program") {
  const Classroom room;
  room.hand_in_script("al", "cd '" + room.folder / "" + R"('; touch started; until test -e go; do sleep 0.02; done
                                                            sleep 0.2; cp "$RIGHT" "$2")");
  const std::string script = R"("$0" grade assignment.json class/al -o marks --timeout 3 "$1" & marker=$!
    until test -e started; do kill -0 $marker || exit 1; sleep 0.02; done
    kill -STOP $marker; sleep 3.2; touch go; kill -CONT $marker; wait $marker)";
  REQUIRE(run_command({"sh", "-c", script, program_path(), kRunScripts}, {room.folder.path()}).status == 0);
  CHECK(room.verdict("al") == "pass");
}

TEST_CASE("a submission that is not a program cannot start") {
  const Classroom room;
  room.folder.write("class/al/draw", "not executable");
  REQUIRE(room.grade({"--run", "{submission}/draw {output}"}).status == 0);
  CHECK(room.verdict("al") == "cannot-start");
  std::filesystem::permissions(room.folder.write("class/al/draw", "#!/bin/sh\r\n"), std::filesystem::perms::owner_all);
  REQUIRE(room.grade({"--run", "{submission}/draw {output}"}).status == 0);
  CHECK_THAT(room.mark("al").message, contains("Windows line ends"));
  CHECK_THAT(room.grade({"--run", "{submission}/draw"}).err, contains("--run has no {output}"));
}

TEST_CASE("a program gets the scene and its textures, but not what lies beside them, nor our environment") {
  Classroom room;
  room.environment = {"MARKERS_SECRET=swordfish"};
  room.folder.write("maps/wood.png", room.right_picture);
  room.folder.write("scenes/wedge.png", room.right_picture);
  room.folder.write(
      "scenes/wedge.x3d",
      x3d_file("<Viewpoint/><Shape><Appearance><ImageTexture url='\"../maps/wood.png\"'/></Appearance><Box/></Shape>"));
  room.hand_in_script("al", R"sh(ls; cd "$(dirname "$1")/.."; find . -type f | sort; echo "[$MARKERS_SECRET]")sh");
  REQUIRE(room.grade({kRunScripts}).status == 0);
  CHECK(room.mark("al").log == "./maps/wood.png\n./scenes/wedge.x3d\n[]");
}

TEST_CASE("an interrupted or killed run stops its programs, and the next one resumes", "[threads]") {
  const std::string signal_name = GENERATE("TERM", "KILL");
  const Classroom room;
  const std::string runs = room.folder / "runs", ids = room.folder / "ids", go = room.folder / "go";
  room.hand_in_script("al", "echo al >> '" + runs + R"('; cp "$RIGHT" "$2")");
  room.hand_in_script("bo",
                      "test -e '" + go + "' || { echo $$ > '" + ids + R"('; exec sleep 100; }; cp "$RIGHT" "$2")");
  const std::string script = R"(TMPDIR=$PWD "$0" grade assignment.json class/* -o marks -j 1 "$1" & marker=$!
    until test -s ids; do kill -0 $marker || exit 1; sleep 0.02; done
    kill -s "$2" $marker; wait $marker; status=$?
    for i in $(seq 500); do kill -0 $(cat ids) || break; sleep 0.02; done; exit $status)";
  const Outcome stopped =
      run_command({"sh", "-c", script, program_path(), kRunScripts, signal_name}, {room.folder.path()});
  CHECK(stopped.status == (signal_name == "TERM" ? 143 : 137));
  if (signal_name == "TERM") CHECK_THAT(stopped.err, contains("the same command resumes"));
  CHECK_FALSE(any_alive(ids));

  room.folder.write("go", "");
  REQUIRE(room.grade({kRunScripts}).status == 0);
  CHECK(read_file(runs) == "al\n");
  CHECK(room.verdict("bo") == "pass");
}

TEST_CASE("the sandbox confines a program, or is refused where it cannot be had") {
  const Classroom room;
  const Listener listener;
  const std::string outside = room.folder / "outside";
  room.hand_in_script("al", "python3 -c 'import socket; socket.create_connection((\"127.0.0.1\", " +
                                std::to_string(listener.port) +
                                "))' 2> /dev/null && echo connected\n"
                                "touch '" +
                                outside +
                                "' 2> /dev/null && echo wrote-outside\n"
                                "touch \"$0\" 2> /dev/null && echo wrote-submission\n"
                                "cat '" +
                                room.folder / "assignment.json" +
                                "' > /dev/null 2>&1 && echo read-assignment\n"
                                "cp \"$RIGHT\" \"$2\"");
  room.hand_in_script("bo", "kill -SEGV $$");
  const Outcome confined = room.grade({kRunScripts, "--sandbox"});
  CHECK_FALSE(std::filesystem::exists(outside));
  if (bubblewrap_works()) {
    REQUIRE(confined.status == 0);
    CHECK(room.verdict("al") == "pass");
    CHECK(room.mark("al").log.empty());
    CHECK_THAT(room.mark("bo").message, contains("signal 11"));
  } else {
    CHECK(confined.status == 3);
    CHECK_THAT(confined.err, contains("bubblewrap"));
  }
  // Unconfined, the same program does all four.
  REQUIRE(room.grade({kRunScripts}).status == 0);
  CHECK(room.mark("al").log == "connected\nwrote-outside\nwrote-submission\nread-assignment");
}

TEST_CASE("without a working bubblewrap, --sandbox is an error and nothing runs") {
  Classroom room;
  room.hand_in_script("al", "true");
  room.environment = {"PATH=" + room.folder / "bin"};
  const Outcome absent = room.grade({"--run=/bin/sh {submission}/draw.sh {output}", "--sandbox"});
  CHECK(absent.status == 3);
  CHECK_THAT(absent.err, contains("install bubblewrap"));

  const std::string broken = room.folder.write("bin/bwrap", "#!/bin/sh\necho 'bwrap: no permission' >&2; exit 1\n");
  std::filesystem::permissions(broken, std::filesystem::perms::owner_all);
  const Outcome refusing = room.grade({"--run=/bin/sh {submission}/draw.sh {output}", "--sandbox"});
  CHECK(refusing.status == 3);
  CHECK_THAT(refusing.err, contains("cannot be had here") && contains("no permission"));
  CHECK_FALSE(std::filesystem::exists(room.folder / "marks"));
}

}  // namespace x3drender::test
