# shellcheck shell=sh
# What the checkout's launcher and the archive's share. They set root, and then source this file.
: "${root:?}"
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

fail() {
  printf 'sec2410: %s\n' "$1" >&2
  exit 125
}

# In a plain ASCII locale, or one that is not installed, Java cannot name a file with an accent.
case $(locale charmap 2>/dev/null) in
  ANSI_X3.4-1968) export LC_ALL=C.UTF-8 ;;
esac

# With standard input closed, the first file that Java opens would take its place.
(exec 3<&0) 2>/dev/null || exec </dev/null

case $root/ in
  *:* | *!/*) fail "Java cannot read jars from a path with a colon, or with a name that ends in '!'. Move $root." ;;
esac

# An older Java would exit with 1, as a failed test does. This option starts no JVM.
if ! version=$("$java" -fullversion 2>&1); then
  [ -z "${JAVA_HOME-}" ] || fail "Java 17 or later is needed, but JAVA_HOME is $JAVA_HOME, where bin/java does not run."
  fail "Java 17 or later is needed. Put java on the PATH, or set JAVA_HOME."
fi
version=${version##*full version \"}
version=${version%%\"*}
case ${version%%[!0-9]*} in
  [0-9] | 1[0-6]) fail "Java 17 or later is needed, but $(command -v "$java") is $version. Set JAVA_HOME to a newer one." ;;
esac

# launch CLASS_PATH [JVM_OPTION...] CLASS [ARGUMENT...]
launch() {
  set -f
  # shellcheck disable=SC2086 # The user's options are split at spaces.
  exec "$java" "@$root/cli/jvm.options" -XX:CompileCommandFile="$root/cli/hotspot.txt" \
    -Dsec2410.command="$0" ${SEC2410_JAVA_OPTS-} -cp "$@"
}
