"""The messages that need translating.

`python -m tests.web.catalogue` adds new ones to the .po files, and drops those no longer used.
"""

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from elicit import shipped
from elicit.model.problem import LANGUAGES

TEMPLATES = shipped.folder("templates")
TRANSLATED = sorted(set(LANGUAGES) - {"en"})


def messages():
    package = TEMPLATES.parent / "elicit"
    sources = [("python", path) for path in sorted(package.glob("**/*.py"))]
    for pattern in ("**/*.html", "**/*.txt"):
        sources += [("jinja2", path) for path in sorted(TEMPLATES.glob(pattern))]
    found = Catalog()
    for method, path in sources:
        for _, message, _, _ in extract_from_file(method, path, options={"silent": "false"}):
            found.add(message)
    return found


def path_of(language):
    return TEMPLATES / "translations" / f"{language}.po"


def translations(language):
    with path_of(language).open("rb") as file:
        return read_po(file, abort_invalid=True)


def save(language, catalogue):
    with path_of(language).open("wb") as file:
        write_po(file, catalogue, width=100, no_location=True, ignore_obsolete=True)


if __name__ == "__main__":
    for language in TRANSLATED:
        catalogue = translations(language)
        catalogue.update(messages(), no_fuzzy_matching=True, update_creation_date=False)
        save(language, catalogue)
