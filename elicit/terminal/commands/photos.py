"""Give the options photos."""

from pathlib import Path

import click

from elicit.formats.tables.source import Source
from elicit.model.errors import ElicitError
from elicit.model.names import Directory
from elicit.rooms.room import Room
from elicit.terminal.invocation import command
from elicit.terminal.running import on_room
from elicit.terminal.screen import err, out
from elicit.terminal.views.phrases import named

_PICTURES = (".jpg", ".jpeg", ".png", ".webp", ".gif")


@command(
    "elicit photo town pond pond.jpg",
    "elicit photo town --folder pictures",
    "elicit photo town pond --remove",
)
@on_room
@click.argument("option", required=False)
@click.argument("file", required=False, type=click.Path(allow_dash=True))
@click.option(
    "--folder",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Take every picture here that is named after an option's id or name.",
)
@click.option("--remove", is_flag=True, help="Take OPTION's photo away.")
async def photo(
    room: Room, option: str | None, file: str | None, folder: Path | None, remove: bool
) -> None:
    """Show a photo with a project on the ballot. With NAME alone, list which have one.

    FILE is a JPEG, PNG, WebP or GIF picture. A small copy is kept in the database, without the
    place, the date or anything else that the camera wrote into it.
    """
    session, options = room.session, room.history.options
    directory = Directory(options.values(), "option")
    match option, file, folder, remove:
        case None, None, None, False:
            have = await room.photos()
            rows = [(named(one), "yes" if id in have else "no") for id, one in options.items()]
            out.table(("Option", "Photo"), rows)
        case str(), None, None, True:
            await room.photo_files.remove(session, id := directory.find(option))
            out.say(f"{named(options[id])} has no photo now.")
        case str(), str(), None, False:
            await room.photo_files.put(
                session, {(id := directory.find(option)): Source.from_path(file)}
            )
            out.say(f"{named(options[id])} has its photo.")
        case None, None, Path(), False:
            await room.photo_files.put(session, files := _named_after(directory, folder))
            lacking = options.keys() - (await room.photo_files.tokens(session)).keys()
            out.say(f"Photos saved: {len(files)}. Options without one: {len(lacking)}.")
        case _:
            raise click.UsageError("Give OPTION and FILE, OPTION and --remove, or --folder alone.")


def _named_after(directory: Directory, folder: Path) -> dict[str, Source]:
    files: dict[str, Source] = {}
    for path in sorted(folder.iterdir()):
        if path.name.startswith(".") or path.is_dir():
            continue
        if path.suffix.lower() not in _PICTURES:
            err.warn(f"{path.name} is left out: it is not named as a JPEG, PNG, WebP or GIF.")
        elif not directory.matches(path.stem):
            err.warn(f"{path.name} is left out: no option has that id or name.")
        elif (id := directory.find(path.stem)) in files:
            raise ElicitError(f"{files[id].name} and {path.name} are both for {id}. Remove one.")
        else:
            files[id] = Source.from_path(path)
    if not files:
        raise ElicitError(f"No picture in {folder} is named after an option, as ID.jpg is.")
    return files
