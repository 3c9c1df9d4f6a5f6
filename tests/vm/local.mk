# These boot QEMU, so they belong to ./run test-vm and not to make check.
EXTRA_DIST += tests/vm/conftest.py tests/vm/guest.py tests/vm/images.py tests/vm/init
