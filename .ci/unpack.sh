# Sourced by the scripts that test other platforms. They need Debian 12 on x86-64, and no root.
# Compilers and emulators are unpacked in target/cross, and nothing is installed: Debian's Rust would
# displace the machine's own. It is used because its standard library can be had for other platforms.

cross=$PWD/target/cross
tools=$cross/tools

# unpack FOLDER ARCHITECTURE STATUS PACKAGE...: the packages, and all that they need beyond the
# ones that dpkg's STATUS file lists.
unpack() {
    local folder=$1 state=$cross/apt-$2
    local apt=(apt-get -qq -o "APT::Architecture=$2" -o "APT::Architectures=$2"
        -o "Dir::State=$state" -o "Dir::Cache=$state" -o "Dir::State::status=$3"
        -o Debug::NoLocking=true -o "APT::Sandbox::User=$(id -un)")
    shift 3
    local stamp=$folder/.has-$(cksum <<<"$*" | cut -d' ' -f1)
    [ -e "$stamp" ] && return
    echo "Unpacking $* in ${folder#"$PWD"/}"
    mkdir -p "$folder" "$state"/{lists,archives}/partial
    "${apt[@]}" update
    "${apt[@]}" install --download-only --reinstall --no-install-recommends "$@"
    for package in "$state"/archives/*.deb; do
        dpkg-deb --extract "$package" "$folder"
        rm "$package"
    done
    touch "$stamp"
}

unpack_tools() {
    unpack "$tools" amd64 /var/lib/dpkg/status "$@"
}

unpack_tools rustc-web libstd-rust-web-dev
export PATH=$PATH:$tools/usr/bin RUSTC=$tools/usr/bin/rustc
export LD_LIBRARY_PATH=$tools/usr/lib/x86_64-linux-gnu:$tools/usr/lib
export CARGO_TARGET_DIR=$cross/build CARGO_PROFILE_DEV_DEBUG=0
