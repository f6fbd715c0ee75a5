"""Copies of the project outside the checkout, and private installs of them."""

import pytest

from harness import ROOT, run

needs_git = pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")


def has_commit(commit):
    return run("git", "-C", ROOT, "cat-file", "-e", commit, check=False).returncode == 0


def clone(folder, commit="HEAD"):
    run("git", "clone", "--quiet", "--no-checkout", ROOT.as_uri(), folder)
    exact = run("git", "-C", ROOT, "rev-parse", f"{commit}^{{commit}}").stdout.strip()
    run("git", "-C", folder, "checkout", "--quiet", "--detach", exact)
    return folder


def install(source, destination, *variables):
    run("make", "-C", source, "install", f"DESTDIR={destination}", *variables)
    run("chmod", "-R", "a+rX", destination)
