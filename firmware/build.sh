#!/bin/sh
# Regenerates the device header, the SVD file, the register reference, and then every image.
# With --check it changes nothing, and fails if a file differs from what it would write.
set -eu

case $#:${1-} in
  0:) checking=false ;;
  1:--check) checking=true ;;
  *)
    echo "usage: $0 [--check]" >&2
    exit 2
    ;;
esac

root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
firmware=$root/firmware
header=firmware/sdk/include/sec2410.h
svd=firmware/sdk/sec2410.svd
reference=docs/registers.md
status=0

complain() {
  echo "build.sh: $1" >&2
  status=1
}

need() {
  command -v "$1" >/dev/null || complain "$1 is missing; Debian has it in $2"
}

need make make
need arm-none-eabi-gcc gcc-arm-none-eabi
if $checking; then
  need clang-format clang-format
fi
[ $status = 0 ] || exit $status

# Everything is built in a copy, so a failure leaves the tree alone. The copy's path is new each
# time, so a path that leaked into an image would fail the next check.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' HUP INT TERM
scratch=$(cd "$scratch" && pwd -P)
copy=$scratch/firmware

# The caller's environment must not reach the images.
run_make() {
  env -i PATH="$PATH" LC_ALL=C make -s -j2 -C "$@"
}

# make_with_sdk KIND FOLDER BUILD [SETTING...]
# Starts from the SDK's objects of the first program of its kind. Make rebuilds them if a flag differs.
make_with_sdk() {
  seed=$scratch/objects-$1
  folder=$2
  objects=$2/$3/objects
  shift 3
  if [ -d "$seed" ] && [ ! -d "$objects" ]; then
    mkdir -p "${objects%/*}"
    cp -Rp "$seed" "$objects"
  fi
  run_make "$folder" "$@"
  if [ ! -d "$seed" ]; then
    mkdir "$seed"
    cp -Rp "$objects/up" "$objects/compile.settings" "$seed"
  fi
}

# program FOLDER IMAGE [SETTING...]
# GCC 12 passes only the second prefix map on to the assembler.
program() {
  folder=$copy/$1
  image=$2
  shift 2
  make_with_sdk program "$folder" out NAME=image BUILD=out "$@" \
    "CFLAGS='-ffile-prefix-map=$copy=firmware' '-fdebug-prefix-map=$copy=firmware'"
  cp "$folder/out/image.elf" "$copy/images/$image.elf"
}

# example FOLDER NAME...
# The examples of testing, at the root. Each keeps its images beside its sources.
example() {
  folder=$scratch/examples/$1
  mkdir -p "$folder"
  cp "$root/examples/$1/Makefile" "$root/examples/$1"/*.[ch] "$folder"
  shift
  for name; do
    make_with_sdk example "$folder" build NAME="$name" \
      "CFLAGS='-ffile-prefix-map=$scratch/=' '-fdebug-prefix-map=$scratch/='"
    cp "$folder/build/$name.elf" "$folder"
  done
}

secure_boot_example() {
  folder=$scratch/examples/secure-boot
  mkdir -p "$folder"
  (cd "$root/examples/secure-boot" && cp Makefile app.c app.ld ./*.key "$folder")
  make -s -j2 -C "$folder" EMULATOR="'$root/sec2410'" \
    "CFLAGS='-ffile-prefix-map=$scratch/=' '-fdebug-prefix-map=$scratch/='" >/dev/null
  (cd "$folder/build" && cp ./*.elf ./*.img otp.bin ..)
}

build() {
  mkdir -p "$copy/images/tests" "$scratch/docs"
  cp -R "$firmware/sdk" "$firmware/bootrom" "$firmware/examples" "$firmware/tests" "$copy"
  "$root/sec2410" header >"$scratch/$header"
  "$root/sec2410" svd >"$scratch/$svd"
  "$root/sec2410" registers >"$scratch/$reference"
  run_make "$copy/bootrom"
  for example in "$copy"/examples/*; do
    program "examples/${example##*/}" "${example##*/}"
  done
  for name in hello rtos; do
    program examples/$name $name-ram PLACEMENT=ram
    program examples/$name $name-spi PLACEMENT=spi
  done
  program examples/hello hello-xip PLACEMENT=xip
  program examples/rtos tests/rtos-semihosting CONSOLE=semihosting
  program sdk/selftest tests/sdk-selftest
  program tests/card-driver tests/card-driver
  program tests/ccid-core tests/ccid-core
  program tests/calls tests/calls
  program tests/waits tests/waits OPTIMIZE=-O2
  program tests/waits tests/waits-unoptimized OPTIMIZE=-O0
  program tests/waits tests/waits-spi PLACEMENT=spi
  run_make "$copy/tests"
  example card-parity sdk naive
  example flash-update safe naive
  example maven receiver
  example nano102 reader idle
  example pin-glitch hardened naive
  example pin-timing pin
  secure_boot_example
}

# An unchanged file keeps its time, since a newer boot ROM makes ./sec2410 rebuild the emulator.
settle() {
  built=$scratch/$1
  kept=$root/$1
  if [ ! -f "$built" ]; then
    fault="left over"
  elif [ ! -f "$kept" ]; then
    fault=missing
  elif ! cmp -s "$built" "$kept"; then
    fault=stale
  elif [ -x "$kept" ]; then
    fault=executable
  else
    return 0
  fi

  if $checking; then
    complain "$1 is $fault; run firmware/build.sh"
  elif [ -f "$built" ]; then
    mkdir -p "$(dirname "$kept")"
    cp "$built" "$kept.new"
    chmod a-x "$kept.new"
    mv "$kept.new" "$kept"
    echo "wrote $1"
  else
    rm "$kept"
    echo "removed $1"
  fi
}

list_generated_files() {
  printf '%s\n' $header $svd $reference
  for tree in "$scratch" "$root"; do
    (cd "$tree" && if [ -d firmware/images ]; then find firmware/images -type f; fi)
    (cd "$tree" && find examples -name build -prune -o \( -name '*.elf' -o -name '*.img' -o -name otp.bin \) -print)
  done | LC_ALL=C sort -u
}

check_format() {
  (cd "$root" && find firmware examples bench src/test/manual -name '*.[ch]' ! -path $header \
    -exec clang-format --dry-run --Werror {} +) || complain "format those files with clang-format -i"
}

build
list_generated_files >"$scratch/generated"
while IFS= read -r file; do
  settle "$file"
done <"$scratch/generated"
if $checking; then
  check_format
fi
exit $status
