package org.riskset.web.today;

import org.riskset.ward.TodayLists;
import org.riskset.web.shared.Form;

/**
 * Which page of a long list is shown.
 *
 * @param path the list's URL, to which a parameter can be added after an ampersand
 * @param index counted from 0
 */
public record Paging(String path, int index, int total) {
  static int requested(Form form) {
    return form.text("page").matches("\\d{1,6}") ? Integer.parseInt(form.text("page")) : 0;
  }

  public int number() {
    return index + 1;
  }

  public int pages() {
    return Math.max(number(), (total + TodayLists.PAGE - 1) / TodayLists.PAGE);
  }

  public String previous() {
    return index == 0 ? "" : path + "&page=" + (index - 1);
  }

  public String next() {
    return number() == pages() ? "" : path + "&page=" + number();
  }
}
