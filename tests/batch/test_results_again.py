"""A batch's results are a table of members too."""

import rc_fenicsx
from rc_fenicsx.batch.results import results_csv


def test_the_results_of_an_analysis_read_as_the_same_members(tmp_path):
    first, again = tmp_path / "beams.csv", tmp_path / "results.csv"
    first.write_text("type,b,h,d,a,fc,fy,rho_l,mesh_size\nbeam,200,300,260,800,30,500,0.02,150\n")
    table = rc_fenicsx.read_table(first)
    member = table.member(table.rows[0])
    again.write_text(results_csv(table, [rc_fenicsx.analyse(member).to_dict()]), encoding="utf-8")
    table = rc_fenicsx.read_table(again)
    assert table.member(table.rows[0]).model_dump(exclude={"name"}) == member.model_dump(
        exclude={"name"}
    )
