"""A package can take licence files only from its own folder, so that has copies of the repository's."""

from importlib.metadata import files


def test_the_package_carries_the_repositorys_licences(repository):
    carried = {file.name: file.read_binary() for file in files("twistline") if "licenses" in file.parts}
    originals = [repository / name for name in ["LICENSE-APACHE", "LICENSE-MIT", "assets/fonts/OFL.txt"]]
    assert carried == {path.name: path.read_bytes() for path in originals}
