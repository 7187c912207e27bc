# Sourced by each check in this folder. The checks share a work folder: run "release" first, then
# "consumer", and then any of the others.
set -euo pipefail
if [[ ! -d ${1:-} ]]; then
  echo "usage: $0 WORK_FOLDER [SECOND_JDK]" >&2
  exit 2
fi
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(cd "$1" && pwd)
second_jdk=${2:-}
jdk_bin=${JAVA_HOME:+$JAVA_HOME/bin/}
libraries=(core bgpq partition champ skiplist worklist blocking testing fair spring)
vector=(--add-modules jdk.incubator.vector)

# What the JVM says about our flags, and about the use of Unsafe in BlockHound and Felix.
noise='^WARNING: Using incubator modules|VM warning: (Option|Sharing)'
noise+='|^WARNING: (A terminally deprecated|sun.misc.Unsafe::\w+ will be)'
noise+='|^WARNING: .* (by|of class) (reactor.blockhound|org.apache.felix)'

fail() {
  echo "$*" >&2
  exit 1
}

# Runs Maven on a local repository of its own, so that nothing is installed in the user's.
maven() {
  mvn -B -ntp -q -Dmaven.repo.local="$work/repository" "$@"
}

# Usage: expect KERNEL COMMAND... Fails unless the command prints what the README's comments
# "// prints: TEXT" claim, and then the kernel's name.
expect() {
  local kernel=$1 output
  shift
  output=$("$@" 2>&1) || fail "$* failed: $output"
  diff <(sed -n 's|.*// prints: ||p' "$work/first/README.md" && echo "$kernel") \
    <(grep -vE "$noise" <<<"$output") ||
    fail "Wrong output from: $*"
}
