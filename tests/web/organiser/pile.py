"""The organiser at the page for paper."""

from io import BytesIO

from aiohttp import FormData


class Pile:
    def __init__(self, room, desk):
        self.room, self.desk, self.url = room, desk, desk.url / "paper"

    async def type(self, do, **fields):
        return await self.desk.press(await self.desk.open(self.url), "do", do, **fields)

    async def upload(self, text, **fields):
        form = (await self.desk.open(self.url)).form_with("do", "file")
        data = FormData(form.filled(**fields))
        data.add_field("rankings", BytesIO(text.encode()), filename="box.csv")
        return await self.desk.post(form.action, data)

    async def sheets(self, **query):
        return await self.desk.open(self.url / "sheets" % query)
