"""nbgrader's exchange, for everyone on the hub. It lies beside jupyterhub_config.py."""

import glob
import os
from pathlib import Path

from nbgrader.exchange import default
from nbgrader.utils import get_username

c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "fourbar"
c.Exchange.root = str(Path(__file__).resolve().parent / "exchange")
c.Exchange.assignment_dir = str(Path.home() / "exercises")  # where the lessons' links lead
c.ExchangeCollect.update = True  # take a student's latest, even if an earlier one was collected
if Path("exercises").is_dir() and Path("solutions").is_dir():  # in the instructor's copy
    c.CourseDirectory.release_directory = "exercises"


class FetchAssignment(default.ExchangeFetchAssignment):
    """Fill in the student's ID, so that they work on the numbers that they will be marked on."""

    def copy_files(self):
        folder = Path(self.dest_path)
        theirs = set(folder.glob("*.ipynb"))
        super().copy_files()
        for notebook in set(folder.glob("*.ipynb")) - theirs:
            blank, filled = r"STUDENT_ID = \"\"", rf"STUDENT_ID = \"{get_username()}\""
            notebook.write_text(notebook.read_text("utf-8").replace(blank, filled, 1), "utf-8")


class Collect(default.ExchangeCollect):
    """Leave out work handed in under another's name, of which nbgrader only warns, and links."""

    def _sort_by_timestamp(self, records):
        genuine = [record for record in records if self.genuine(record)]
        return super()._sort_by_timestamp(genuine) or [None]

    def init_src(self):
        super().init_src()
        self.src_records = [record for record in self.src_records if record]

    def genuine(self, record):
        folder = Path(self.inbound_path, record["filename"])
        if any(map(os.path.islink, [folder, *folder.rglob("*")])):  # it would be read as you
            self.log.warning("Left out %s, which holds a link.", folder.name)
        elif folder.owner() != record["username"]:
            self.log.warning("Left out %s, which %s handed in.", folder.name, folder.owner())
        else:
            return True
        return False


class ReleaseFeedback(default.ExchangeReleaseFeedback):
    """Pass over work that did not come through the exchange, at which nbgrader would crash."""

    def copy_files(self):
        skipped = [self.coursedir.student_id_exclude]
        for folder in map(Path, glob.glob(self.src_path)):
            if (folder / "submission_secret.txt").exists():
                (folder / "timestamp.txt").touch()  # it is read, but only for the log
            else:
                skipped.append(folder.parent.name)
                self.log.warning("Send %s yourself: the work was not handed in here.", folder)
        self.coursedir.student_id_exclude = ",".join(skipped)
        super().copy_files()


c.ExchangeFactory.release_feedback = ReleaseFeedback
c.ExchangeFactory.fetch_assignment = FetchAssignment
c.ExchangeFactory.collect = Collect
