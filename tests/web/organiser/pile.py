"""The organiser at the page for paper."""

from io import BytesIO

from aiohttp import FormData


class Pile:
    def __init__(self, room, organiser):
        self.room, self.organiser, self.url = room, organiser, organiser.url / "paper"

    async def type(self, do, **fields):
        return await self.organiser.press(await self.organiser.open(self.url), "do", do, **fields)

    async def upload(self, text, **fields):
        form = (await self.organiser.open(self.url)).form_with("do", "file")
        data = FormData(form.filled(**fields))
        data.add_field("rankings", BytesIO(text.encode()), filename="box.csv")
        return await self.organiser.post(form.action, data)

    async def sheets(self, **query):
        return await self.organiser.open(self.url / "sheets" % query)
