"""Faults of the source that neither the compiler nor the linker reports."""
import re
from collections import defaultdict

from harness import CHECKOUT


def test_no_two_types_in_one_namespace_share_a_name():
    """The linker would keep the destructor of one for both."""
    homes = defaultdict(list)
    for file in [*CHECKOUT.glob("src/**/*.?pp"), *CHECKOUT.glob("apps/**/*.?pp")]:
        text = re.sub(r"namespace \{.*?\}  // namespace\n", "", file.read_text(), flags=re.S)
        for found in re.finditer(r"^(?:struct|class|enum class) (\w+)(?: final)? (?::|\{)", text, re.M):
            homes[re.findall(r"^namespace (\S+)", text[:found.start()], re.M)[-1], found[1]].append(file.name)
    assert len(homes) > 300
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}
