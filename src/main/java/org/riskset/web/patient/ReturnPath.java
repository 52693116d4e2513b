package org.riskset.web.patient;

import org.riskset.analysis.Arguments;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.PageContext;

/** Chooses the page to show after a save. */
final class ReturnPath {
  private ReturnPath() {}

  /**
   * Returns to Today, with its site and page, if the form came from there, or else to the patient.
   *
   * @param saved a word that chooses the page's notice
   */
  static String afterSaving(PageContext page, Form form, String patient, String saved) {
    if (!form.text("from").equals("today")) {
      return page.patientPath(patient) + "&saved=" + saved;
    }
    return page.base()
        + "/today?saved="
        + saved
        + "&id="
        + Arguments.encode(patient)
        + (form.has("listSite") ? "&site=" + Arguments.encode(form.text("listSite")) : "")
        + (form.has("listPage") ? "&page=" + Arguments.encode(form.text("listPage")) : "");
  }
}
